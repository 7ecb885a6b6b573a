import { expect, test } from 'vitest';
import { discoverInstruments, type Searches } from './discover';

const generator = { name: 'N5183A', host: 'gen.local', addresses: ['fe80::1', '192.0.2.7'] };
const searches: Searches = {
  mdns: async () => [
    { ...generator, type: 'scpi-raw', port: 5025 },
    { ...generator, type: 'vxi-11', port: 111 },
    { ...generator, type: 'lxi', port: 80 },
    { name: 'FSV', host: 'fsv.local', type: 'hislip', port: 4880 },
    { name: 'Odd', host: 'not::a::host', type: 'lxi', port: 80 },
  ],
  serial: async () => [{ path: '/dev/ttyACM0', description: 'tinysa.org, USB 0483:5740' }],
  visa: async () => ['GPIB0::19::INSTR', 'TCPIP0::192.0.2.7::inst0::INSTR'],
};

test('each find becomes a resource string, listed once', async () => {
  const { found, notes } = await discoverInstruments({ searches });
  expect(found.map(({ via, resource }) => `${via} ${resource}`)).toEqual([
    'mdns TCPIP::192.0.2.7::5025::SOCKET',
    'mdns TCPIP::192.0.2.7::inst0::INSTR',
    'mdns TCPIP::fsv.local::hislip0::INSTR',
    'serial ASRL/dev/ttyACM0::INSTR',
    'visa GPIB0::19::INSTR',
  ]);
  expect(notes).toEqual([]);
});

test('a way of searching that fails is noted, and the others still count', async () => {
  const visa = () => Promise.reject(new Error('no library'));
  const { found, notes } = await discoverInstruments({ searches: { ...searches, visa } });
  expect(found).toHaveLength(4);
  expect(notes).toEqual(['VISA could not be searched: no library.']);
});
