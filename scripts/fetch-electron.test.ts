import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { strToU8, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { fetchElectron } from './fetch-electron.mjs';
import { root } from './tools.mjs';

function packageWith(installer: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'aflab-fetch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'install.js'), installer);
  return folder;
}

const PATIENT = { patienceMs: 60_000 };
const SUCCEEDS = "require('fs').writeFileSync(__dirname + '/path.txt', 'electron')";

test("Electron's own installer is run", async () => {
  const folder = packageWith(SUCCEEDS);
  expect(await fetchElectron(folder, PATIENT)).toBe(true);
  expect(existsSync(join(folder, 'path.txt'))).toBe(true);
});

test('a download that brings nothing is given up, and tried again only on request', async () => {
  const folder = packageWith('setInterval(() => {}, 1000)');
  expect(await fetchElectron(folder, { patienceMs: 100 })).toBe(false);
  writeFileSync(join(folder, 'install.js'), SUCCEEDS);
  expect(await fetchElectron(folder, PATIENT)).toBe(false);
  expect(await fetchElectron(folder, { ...PATIENT, retry: true })).toBe(true);
});

async function portOf(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

test.each([
  ['HTTPS_PROXY', {}, true],
  ['npm_config_https_proxy', {}, true],
  ['npm_config_proxy', { npm_config_noproxy: '127.0.0.1' }, false],
])('the real installer, with %s and %j, uses the proxy: %s', async (variable, more, proxied) => {
  const zip = zipSync({ version: strToU8('1.0.0') });
  const mirrorPort = await portOf(createServer((_request, response) => response.end(zip)));
  const asked: unknown[] = [];
  const proxy = createServer((request, response) => {
    asked.push(request.headers.host);
    response.end(zip);
  }).on('connect', (request, client) => {
    asked.push(request.url);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(client, connect(mirrorPort, '127.0.0.1'), client, () => {});
  });

  const folder = packageWith(readFileSync(join(root, 'node_modules', 'electron', 'install.js'), 'utf8'));
  const checksums = { 'electron-v1.0.0-linux-x64.zip': createHash('sha256').update(zip).digest('hex') };
  writeFileSync(join(folder, 'package.json'), '{ "version": "1.0.0" }');
  writeFileSync(join(folder, 'checksums.json'), JSON.stringify(checksums));
  const env = {
    [variable]: `http://127.0.0.1:${await portOf(proxy)}`,
    ...more,
    ELECTRON_MIRROR: `http://127.0.0.1:${mirrorPort}/`,
    ELECTRON_INSTALL_PLATFORM: 'linux',
    ELECTRON_INSTALL_ARCH: 'x64',
    electron_config_cache: join(folder, 'cache'),
    NODE_PATH: join(root, 'node_modules'),
  };
  expect(await fetchElectron(folder, { ...PATIENT, retry: true, env })).toBe(true);
  expect(readFileSync(join(folder, 'dist', 'version'), 'utf8')).toBe('1.0.0');
  expect(asked).toEqual(proxied ? [`127.0.0.1:${mirrorPort}`] : []);
});
