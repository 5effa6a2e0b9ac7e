import { expect, it } from 'vitest';
import { mappingFaults } from '../../gateway/config/fix-mappings.js';
import { configOf } from '../../gateway/config/load.js';
import { gatewayFolder, serve, tickgate } from '../support/process.js';
import { baseSettings } from '../support/settings.js';

const KEYS = { kind: 'fix', host: '127.0.0.1', port: 1, senderCompId: 'FIRM', targetCompId: 'BROKER' };
const BY_MONTH = ['55=EMD', '200={yyyy}{mm}'];
const faultsOf = (keys) => mappingFaults(configOf({ ...baseSettings(), venue: { ...KEYS, ...keys } }));

it.each([
  [{ symbols: { EMDH27: 'x' } }, 'symbols.EMDH27'],
  [{ symbols: { EMDF7: 'x' } }, 'symbols.EMDF7'],
  [{ symbols: { XYZH7: 'x' } }, 'symbols.XYZH7'],
  [{ symbols: { 'EMDH7 C3301': 'x' } }, 'symbols.EMDH7 C3301'],
  [{ symbols: { EMDH7: 'x', EMDM7: 'x' } }, 'symbols.EMDM7'],
  [{ products: { EMD: { future: BY_MONTH }, MMC: { future: BY_MONTH } } }, 'products.MMC.future'],
  [{ accounts: { ACEM: 'x' } }, 'accounts.ACEM'],
  [{ tags: { accounts: { acme: [] } } }, 'tags.accounts.acme'],
  [{ tags: { logins: { feed: [] } } }, 'tags.logins.feed'],
  [{ products: { EMT: {} } }, 'products.EMT'],
  [{ products: { EMD: { option: ['55={symbol}'] } } }, 'products.EMD.option'],
  [{ tags: { order: ['204=0', '204=1'] } }, 'tags.order.1'],
  [{ tags: { order: ['9702=2', '204=0', '204=1'] } }, 'tags.order.2'],
  [{ tags: { request: ['1028=N'], order: ['1028=N'] } }, 'tags.order.0'],
  [{ tags: { header: ['50=A'], logon: ['50=A'] } }, 'tags.logon.0'],
  [{ tags: { order: ['9768=Y'], replace: ['9768=Y'] } }, 'tags.replace.0'],
  [
    { tags: { request: ['167=FUT'] }, products: { EMD: { future: [...BY_MONTH, '167=FUT'] } } },
    'products.EMD.future.2',
  ],
  [{ tags: { logins: { router1: ['50=A', '50=B'] } } }, 'tags.logins.router1.1'],
  [{ tags: { order: ['453=3', '448=A', '448=B'] } }, 'tags.order.2'],
])('%j is a slip at %s', (keys, path) => {
  expect(faultsOf(keys).map((fault) => fault.path.join('.'))).toEqual([`venue.${path}`]);
});

it.each([
  { symbols: { EMDH7: 'a', 'EMDH7-EMDM7': 'b', 'EMDF7 P3300': 'c', EMTH7: 'd' } },
  { tags: { order: ['453=2', '448=A', '452=1', '448=B', '452=3'] } },
  { tags: { logon: ['5001=A'], order: ['5001=A', '1028=Y'], logins: { router1: ['1028=N'] } } },
])('%j is none', (keys) => {
  expect(faultsOf(keys)).toEqual([]);
});

it.each([
  [{ future: ['55=EMD'] }, 'expected {symbol}, or a month and a year'],
  [{ future: ['55=EMD{mnth}{y}'] }, '{mnth} is not one of {symbol}'],
  [{ future: ['55={symbol'] }, 'a brace has no partner'],
  [{ spread: BY_MONTH }, 'expected the far month'],
  [{ option: BY_MONTH }, 'expected {right} or {putOrCall}'],
  [{ future: ['55={symbol}', '38=1'] }, 'does not write itself'],
])('the template %j is refused', (product, message) => {
  expect(() => faultsOf({ products: { EMD: product } })).toThrow(message);
});

it('check-config fails on a slip, naming its line, and serve only warns', async () => {
  const cwd = gatewayFolder({ venue: { ...KEYS, accounts: { ACEM: '42' } } });
  const problem = 'venue.accounts.ACEM: there is no account named';
  const { code, stderr } = await tickgate(['check-config'], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringMatching(`line \\d+: ${problem} "ACEM"; did you mean "ACME"`)]);
  await (await serve(cwd)).logged(problem);
});

it.each(['tt', 'cqg'])('check-config passes the worked config for %s', async (name) => {
  expect(await tickgate(['check-config', `examples/${name}.yaml`])).toMatchObject({ code: 0, stderr: '' });
});
