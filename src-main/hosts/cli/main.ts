import { Command } from 'commander';
import { config } from 'zod';
import { appVersion } from '../../support/version';
import { runCommand } from './run-command';

/** In the order of the help. Loading a module runs it, which takes time. */
const COMMAND_GROUPS = [
  async () => (await import('./measure-commands')).addMeasureCommands,
  async () => (await import('./safety-commands')).addSafetyCommands,
  async () => (await import('./file-commands')).addFileCommands,
  async () => (await import('./beams-command')).addBeamsCommand,
  async () => (await import('./chamber-command')).addChamberCommand,
];

runCommand(async () => {
  // zod compiles a parser for each schema, which pays only where it parses many records.
  if (process.argv[2] === 'measure') config({ jitless: true });
  const program = new Command('aflab')
    .description('Array Factor Lab. With no command, opens the app.')
    .version(appVersion())
    .enablePositionalOptions()
    .helpCommand(true)
    .argument('[file]', 'a session or a plan to open in the app')
    .option('--browser', 'serve the app to the browser, even where Electron is installed')
    .action(async (file: string | undefined, { browser }: { browser?: boolean }) =>
      (await import('./open-app')).openApp({ file, browser }),
    );
  for (const load of COMMAND_GROUPS) {
    (await load())(program);
    if (program.commands.some((command) => command.name() === process.argv[2])) break;
  }
  // So that a mistyped command is reported as that. Set last, since commands inherit these.
  await program.allowExcessArguments().allowUnknownOption().parseAsync();
});
