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
  const seen = { origins: new Set(), errors: [] };
  page.on('request', (request) => seen.origins.add(new URL(request.url()).origin));
  page.on('pageerror', (error) => seen.errors.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && seen.errors.push(message.text()));
  await page.goto(`${gateway.adminUrl}/${fragment}`);
  return { page, seen, shows: (selector, text) => page.locator(selector, { hasText: text }).first().waitFor() };
}

test('it shows the market, limits and rejections, keeps names as text, and loads nothing from elsewhere', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const logins = { ...baseSettings().logins, router1: login('router1', 'router', { accounts: [name] }) };
  const gateway = await serve(
    gatewayFolder({ logins, accounts: { BETA: {}, [name]: { limits: { EMD: { maxPosition: 10 } } } } }),
  );
  const [router, feed] = [await connectRouter(gateway), await connectFeed(gateway)];
  router.send(router.order('sell', 9, 'EMDH7', '3400.00'), router.order('buy', 1, 'EMDH7', '3070.80'));
  await feed.send({ quote: { symbol: 'EMDH7', askNanos: nanos('3070.90') } });
  const { page, seen, shows } = await open(gateway, `#${tokenOf('operator')}`);

  await shows('#simulated', 'Simulated market');
  await shows('[data-product=EMD] .pill', /observation [12]:\d\d/);
  await shows('[data-product=EMD_OPTIONS] .pill', 'underlying at limit');
  await shows('#accounts tr', /onerror=alert\(1\)>.*EMD 9 of 10/);
  await shows('#rejections', '3070.80 is below the 7% limit of 3070.90');
  expect(await page.locator('[data-product=EMD] svg text').allTextContents()).toEqual([
    '7% 3070.90',
    '13% 2874.50',
    '20% 2645.30',
  ]);
  expect([await page.locator('img').count(), page.url()]).toEqual([0, `${gateway.adminUrl}/`]);
  expect(seen).toEqual({ origins: new Set([gateway.adminUrl]), errors: [] });
});

test('halt and kill happen only once confirmed', async () => {
  const gateway = await serve();
  const router = await connectRouter(gateway);
  const { page, shows } = await open(gateway, `#${tokenOf('operator')}`);
  const act = async (name, answer, outcome) => {
    await page.getByRole('button', { name, exact: true }).click();
    await page.getByRole('button', { name: answer }).click();
    if (outcome) await shows('#outcome', outcome);
    return verdictOf(await router.ask(router.order('buy', 1, 'EMDH7', '3300.00')));
  };
  expect(await act('Kill everything', 'Go back')).toBe('forwarded');
  expect(await act('Halt EMD', 'Confirm', 'Halted EMD')).toBe('HALTED');
  expect(await act('Resume EMD', 'Confirm', 'Lifted')).toBe('forwarded');
  expect(await act('Kill account ACME', 'Confirm', 'Killed account ACME')).toBe('KILLED');
  expect(await act('Lift the switches on account ACME', 'Confirm', 'Lifted the switches')).toBe('forwarded');
  expect(await act('Kill everything', 'Confirm', 'Killed everything')).toBe('KILLED');
  await shows('#stopped', 'Everything is killed');
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
});

test('it asks for a token, gives a viewer no buttons, and says when it has lost the gateway', async () => {
  const gateway = await serve(
    gatewayFolder({ listen: { orders: '127.0.0.1:0', admin: `127.0.0.1:${await freePort()}` } }),
  );
  const { page, shows } = await open(gateway);
  const signIn = async (token) => {
    await page.getByLabel('token').fill(token);
    await page.keyboard.press('Enter');
  };
  await signIn('wrong');
  await shows('#refusal', 'Refused');
  await signIn(tokenOf('viewer'));
  await shows('#you', 'viewer');
  expect(await page.locator('main button:enabled').count()).toBe(0);
  expect(await gateway.metrics()).toContain('tickgate_failed_logins_total 1\n');

  await gateway.stop('SIGKILL');
  await shows('#lost', 'Connection lost');
  await serve(gateway.folder);
  await page.locator('#lost').waitFor({ state: 'hidden' });
});
