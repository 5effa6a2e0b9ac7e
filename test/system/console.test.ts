import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, gatewayFolder, serve } from '../support/process.js';
import { baseSettings, login, nanos, tokenOf } from '../support/settings.js';
import { connectFeed, connectRouter, verdictOf } from '../support/sockets.js';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

async function open(gateway, fragment = '') {
  const executablePath = process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: QUIET });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(20_000);
  const seen = { origins: new Set(), errors: [] };
  page.on('request', (request) => seen.origins.add(new URL(request.url()).origin));
  page.on('pageerror', (error) => seen.errors.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && seen.errors.push(message.text()));
  await page.goto(`${gateway.adminUrl}/${fragment}`);
  const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  const click = (role, name, within = 'body') =>
    page.locator(within).getByRole(role, { name, exact: true }).first().click();
  const act = async (name, outcome, reason = undefined) => {
    await click('button', name);
    if (reason) await page.getByLabel('Reason').fill(reason);
    await click('button', 'Confirm');
    await shows('#outcome', outcome);
  };
  return { page, seen, shows, click, act };
}

/** ACME is short 3 at 3300.00 and bids for 2 twice. BETA is long 3, and DESK1 only bids for 3. There are 45 in all. */
async function busyDesk(name = 'DESK43') {
  const names = ['ACME', 'BETA', ...Array.from({ length: 42 }, (_, index) => `DESK${index + 1}`), name];
  const account = { limits: { EMD: { maxPosition: 10 } }, dailyLossLimit: 250_000 };
  const accounts = Object.fromEntries(
    names.map((each, index) => [each, { ...account, owner: index < 2 ? 'firm' : name }]),
  );
  const router1 = login('router1', 'router', { accounts: names, cancelOnDisconnect: false });
  const gateway = await serve(gatewayFolder({ logins: { ...baseSettings().logins, router1 }, accounts }));
  const router = await connectRouter(gateway);
  const send = async (accountId, side, lots, price) =>
    verdictOf(await router.ask(router.order(side, lots, 'EMDH7', price, { accountId })));
  for (const order of [
    [1, 'sell', 3, '3300'],
    [2, 'buy', 3, '3300'],
    [1, 'buy', 2, '3200'],
    [1, 'buy', 2, '3210'],
    [3, 'buy', 3, '3200'],
    [45, 'buy', 1, '3200'],
  ])
    await send(...order);
  await gateway.call('POST', '/v1/events', { type: 'quote', symbol: 'EMDH7', bid: '3309.90', ask: '3310.10' });
  return { gateway, send };
}

test('it shows the market and rejections, keeps names as text, and loads nothing from elsewhere', async () => {
  const name = '<img src=x onerror=alert(1)>/?#';
  const { gateway, send } = await busyDesk(name);
  await send(45, 'buy', 1, '3070.80');
  await (await connectFeed(gateway)).send({ quote: { symbol: 'EMDH7', askNanos: nanos('3070.90') } });
  const { page, seen, shows, click } = await open(gateway, `#${tokenOf('operator')}`);

  await shows('#simulated', 'Simulated market');
  await shows('[data-product=EMD] .pill', /observation [12]:\d\d/);
  await shows('#rejections', '3070.80 is below the 7% limit of 3070.90');
  expect(await page.locator('[data-product=EMD] svg text').allTextContents()).toEqual([
    '7% 3070.90',
    '13% 2874.50',
    '20% 2645.30',
  ]);
  expect([await page.locator('[data-product]:visible').count(), page.url()]).toEqual([1, `${gateway.adminUrl}/`]);
  await page.getByText('Products that no account may trade').click();
  await shows('[data-product=EMD_OPTIONS] .pill', 'underlying at limit');
  await click('link', name, '#rejections');
  await shows('#party', name);
  await shows('#limits', '250,000');
  expect(await page.locator('img').count()).toBe(0);
  expect(seen).toEqual({ origins: new Set([gateway.adminUrl]), errors: [] });
});

test('every account is listed, can be sorted and found, and shows what is held apart from what is working', async () => {
  const { gateway, send } = await busyDesk();
  const { page, shows, click, act } = await open(gateway, `#${tokenOf('operator')}`);
  await shows('#accounts tr', /ACME.*EMD −3 buying 4.*−\$3,000/);
  await shows('#accounts tr', /DESK1.*EMD 0 buying 3/);
  expect(await page.locator('#accounts tbody tr').count()).toBe(45);
  for (const first of ['BETA', 'ACME']) {
    await click('link', "Today's profit");
    await shows('#accounts tbody tr:first-child', first);
  }
  await page.getByLabel('Search').pressSequentially('desk37');
  await shows('#accounts tbody tr:only-child', 'DESK37');
  await act('Kill account DESK37', 'Killed account DESK37', 'runaway');
  await shows('#attention', /DESK37 by operator at .*: runaway/);
  expect(await send(39, 'buy', 1, '3200')).toBe('KILLED');
  await page.getByLabel('Search').fill('fir');
  await click('link', 'Owners');
  await shows('#owners tbody tr:only-child', 'firm');
});

test("an account's page shows its trading, and from there each action happens only once confirmed", async () => {
  const { gateway, send } = await busyDesk();
  const { page, shows, click, act } = await open(gateway, `?account=ACME#${tokenOf('operator')}`);
  const verdict = () => send(1, 'sell', 1, '3400');
  await shows('#positions tr', /EMDH7−3 short0−\$3,000/);
  await shows('#fills tr', /sell 3 EMDH7 at 3300.00.*router1/);
  await act('Cancel order 3 of login router1', 'being canceled');
  await shows('#orders tbody tr:only-child', 'buy 2 EMDH7 at 3210.00');
  await act('Cancel all orders of account ACME', '1 working order is');
  await shows('#orders', 'No working orders');

  await click('button', 'Kill everything');
  await click('button', 'Go back');
  expect(await verdict()).toBe('forwarded');
  await act('Set account ACME to reduce only', 'reduce only', 'margin call');
  expect([await verdict(), await send(1, 'buy', 1, '3200')]).toEqual(['KILLED', 'forwarded']);
  await act('Lift the switches on account ACME', 'Lifted');
  await act('Kill login router1', 'Killed login router1');
  expect(await verdict()).toBe('KILLED');
  await act('Lift the switches on login router1', 'Lifted the switches on login');
  await shows('#history', /lifted the switches on account ACME.*operator set account ACME to reduce-only: margin call/);
  await click('link', 'firm', '#party');
  await act('Kill owner firm', 'Killed owner firm');
  await act('Lift the switches on owner firm', 'Lifted the switches on owner');
  await click('link', 'tickgate');
  await act('Halt EMD', 'Halted EMD');
  expect(await verdict()).toBe('HALTED');
  await act('Resume EMD', "Lifted the operator's");
  await gateway.call('POST', '/v1/events', { type: 'halt', symbol: 'EMDH7' });
  await act('Resume EMDH7', 'halt of EMDH7');
  expect(await verdict()).toBe('forwarded');
  await act('Kill everything', 'Killed everything');
  await shows('#stopped', 'Everything is killed');
  expect(await page.locator('dialog').count()).toBe(0);
});

test('a change of limits is shown before it is made, and leaves alone what somebody else has changed', async () => {
  const { gateway } = await busyDesk();
  const { page, shows, click } = await open(gateway, `?account=ACME#${tokenOf('operator')}`);
  const limits = () => gateway.get('/v1/accounts/ACME/limits');
  const review = async (position) => {
    await page.locator('[name="limits.EMD.maxPosition"]').fill(position);
    await click('button', 'Review the change');
  };
  await click('button', 'Edit limits');
  await review('5o');
  await shows('#limits [role=alert]', 'limits.EMD.maxPosition: expected');
  await gateway.call('PATCH', '/v1/accounts/ACME/limits', { limits: { EMD: { maxOpenOrders: 7 } } });
  await page.getByLabel('Daily loss limit').fill('');
  await page.getByLabel('May trade MMC').check();
  await review('5,000');
  await shows('dialog', 'Change the limits of account ACME?');
  expect(await page.locator('dialog li').allTextContents()).toEqual([
    'limits.EMD.maxPosition 10 → 5000',
    'limits.MMC not permitted → no limits',
    'dailyLossLimit 250000 → off',
  ]);
  expect((await limits()).limits.EMD.maxPosition).toBe(10);
  await gateway.call('PATCH', '/v1/accounts/ACME/limits', { limits: { EMD: { maxOpenOrders: 8 } } });
  await click('button', 'Confirm');
  await shows('#outcome', 'have changed since this was reviewed');
  await review('5000');
  await click('button', 'Confirm');
  await shows('#history', 'limits.EMD.maxPosition 10 -> 5000');
  expect(await limits()).toEqual({ owner: 'firm', limits: { EMD: { maxPosition: 5000, maxOpenOrders: 8 }, MMC: {} } });
});

// SCREENSHOTS=folder keeps a picture of each page.
test.each([1440, 390])(
  'at %i px, with the longest names and reason, every button and figure is in view',
  async (width) => {
    const name = 'W'.repeat(64);
    const { gateway } = await busyDesk(name);
    await gateway.call('POST', '/v1/kill', { scope: 'owner', name, mode: 'reduceOnly', reason: 'W'.repeat(500) });
    const { page, shows, click } = await open(gateway, `#${tokenOf('operator')}`);
    await page.setViewportSize({ width, height: 900 });
    const expectInView = async (title) => {
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: `${process.env.SCREENSHOTS}/${title}-${width}.png`, fullPage: true });
      const boxes = await page.locator('button, input, .meter, td').evaluateAll((all) =>
        all.map((each) => ({
          text: each.textContent,
          right: each.getBoundingClientRect().right,
          edge: each.closest('section, dialog, body').getBoundingClientRect().right,
        })),
      );
      expect(
        boxes.filter(({ right, edge }) => right > Math.min(edge, width)),
        title,
      ).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth'), title).toBe(width);
    };
    await shows('#accounts .meter', '−$3,000');
    await shows('#attention button', 'Lift');
    expect(await page.locator('#accounts button:visible').count()).toBe(45);
    await expectInView('overview');
    await click('link', name, '#accounts strong');
    await click('button', 'Edit limits');
    await shows('#orders button', 'Cancel');
    await expectInView('account');
    await click('link', name, '#party');
    await shows('#accounts button', 'Kill');
    await click('button', `Kill owner ${name}`);
    await expectInView('owner');
  },
);

test('it asks for a token, gives a viewer no buttons, and says when it has lost the gateway', async () => {
  const gateway = await serve(
    gatewayFolder({ listen: { orders: '127.0.0.1:0', admin: `127.0.0.1:${await freePort()}` } }),
  );
  const router = await connectRouter(gateway);
  await router.ask(router.order('buy', 1, 'EMDH7', '3300.00'));
  await gateway.call('POST', '/v1/kill', { scope: 'account', name: 'BETA' });
  const { page, shows, click } = await open(gateway);
  const signIn = async (token) => {
    await page.getByLabel('token').fill(token);
    await page.keyboard.press('Enter');
  };
  await signIn('wrong');
  await shows('#refusal', 'Refused');
  await signIn(tokenOf('viewer'));
  await shows('#accounts', 'ACME');
  expect(await page.locator('button').count()).toBe(0);
  await click('link', 'ACME');
  for (const [panel, text] of Object.entries({ orders: 'buy 1', limits: 'EMD', logins: 'router1' }))
    await shows(`#${panel}`, text);
  expect(await page.locator('button').count()).toBe(0);
  expect(await gateway.metrics()).toContain('tickgate_failed_logins_total 1\n');

  await gateway.stop('SIGKILL');
  await shows('#lost', 'Connection lost');
  await serve(gateway.folder);
  await page.locator('#lost').waitFor({ state: 'hidden' });
});
