import { expect, test } from 'vitest';
import { instrumentKey, parseAdapter, parseResource } from './resource';

test.each([
  ['TCPIP0::Lab-Gen::5025::socket', { kind: 'socket', host: 'lab-gen', port: 5025 }],
  ['TCPIP::[fe80::1]::18::SOCKET', { kind: 'socket', host: 'fe80::1', port: 18 }],
  ['TCPIP::gen', { kind: 'vxi11', host: 'gen', device: 'inst0' }],
  ['TCPIP::gen::INSTR', { kind: 'vxi11', host: 'gen', device: 'inst0' }],
  ['TCPIP::gen,1024::INST1::INSTR', { kind: 'vxi11', host: 'gen', corePort: 1024, device: 'inst1' }],
  ['TCPIP::gateway::gpib0,19::INSTR', { kind: 'vxi11', host: 'gateway', device: 'gpib0,19' }],
  ['TCPIP::gen::hislip0::INSTR', { kind: 'visa', name: 'TCPIP::gen::hislip0::INSTR' }],
  ['gpib::19', { kind: 'gpib', board: 0, primary: 19 }],
  ['GPIB1::19::0::INSTR', { kind: 'gpib', board: 1, primary: 19, secondary: 0 }],
  ['ASRL/dev/ttyUSB0::INSTR', { kind: 'serial', path: '/dev/ttyUSB0' }],
  ['ASRL::COM12::INSTR', { kind: 'serial', path: 'COM12' }],
  ['USB0::0x0957::0x1F01::MY1::INSTR', { kind: 'visa', name: 'USB0::0x0957::0x1F01::MY1::INSTR' }],
])('%s is understood', (resource, address) => expect(parseResource(resource)).toEqual(address));

test.each([
  ['gen:5025', /not a VISA resource/],
  ['TCPIP::gen::5025', /not a VISA resource/],
  ['TCPIP::gen::SOCKET', /not a VISA resource/],
  ['ASRL::INSTR', /not a VISA resource/],
  ['TCPIP::gen::70000::SOCKET', /port 70000 is outside/],
  ['GPIB0::31::INSTR', /GPIB address 31 is outside/],
])('%s is refused', (resource, message) => expect(() => parseResource(resource)).toThrow(message));

test('adapters are understood', () => {
  expect(parseAdapter('PRLGX-TCPIP::bus::INTFC')).toEqual({ kind: 'socket', host: 'bus', port: 1234 });
  for (const resource of ['PRLGX-ASRL::/dev/ttyUSB0::INTFC', 'PRLGX-ASRL0::/dev/ttyUSB0::INTFC']) {
    expect(parseAdapter(resource)).toEqual({ kind: 'serial', path: '/dev/ttyUSB0' });
  }
  expect(() => parseAdapter('GPIB0::INTFC')).toThrow(/gpibAdapter/);
});

test('two spellings of one resource are one instrument', () => {
  expect(instrumentKey('TCPIP0::GEN::inst0::INSTR')).toBe(instrumentKey('tcpip::gen'));
  expect(instrumentKey('GPIB0::19::INSTR')).not.toBe(instrumentKey('GPIB0::20::INSTR'));
});
