import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listen } from './loopback';

interface Exchange {
  readonly sent: string;
  readonly reply: string;
}

const unescaped = (text: string): string =>
  text.replace(
    /\\(r|n|x[\da-f]{2})/g,
    (_, code: string) => ({ r: '\r', n: '\n' })[code] ?? String.fromCharCode(Number(`0${code}`)),
  );

/** Each line is the exact bytes expected, then ` → ` and the exact bytes answered, if any. `#` starts a comment. */
function readTranscript(name: string): Exchange[] {
  return readFileSync(join(__dirname, 'transcripts', `${name}.txt`), 'utf8')
    .split(/\r?\n/)
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.split(' → '))
    .map(([sent, reply = '']) => ({ sent: unescaped(sent), reply: unescaped(reply) }));
}

/** An instrument that takes only the bytes of a transcript, in order, and hangs up on anything else. */
export async function playTranscript(name: string) {
  const unplayed = readTranscript(name);
  const mismatches: string[] = [];
  let input = '';
  const server = await listen((socket) =>
    socket.on('data', (bytes) => {
      input += bytes.toString('latin1');
      while (unplayed.length > 0 && input.startsWith(unplayed[0].sent)) {
        input = input.slice(unplayed[0].sent.length);
        socket.write(unplayed.shift()?.reply ?? '', 'latin1');
      }
      if ((unplayed[0]?.sent ?? '').startsWith(input)) return;
      mismatches.push(
        `got ${JSON.stringify(input)} for ${JSON.stringify(unplayed[0]?.sent)}, ${unplayed.length} from the end`,
      );
      socket.destroy();
    }),
  );
  return { ...server, unplayed, mismatches };
}
