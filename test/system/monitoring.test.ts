import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { scratchFolder, serve } from '../support/process.js';
import { connectRouter } from '../support/sockets.js';

const read = (path) => readFileSync(path, 'utf8');
const promtool = (args, input = '') => execFileSync('promtool', args, { input, encoding: 'utf8' });
const namesIn = (text) =>
  [...new Set(text.match(/\btickgate_\w+/g).map((name) => name.replace(/_(bucket|count|sum)$/, '')))].sort();

const rules = parse(read('monitoring/alerts.yml')).groups.flatMap((group) => group.rules);
const queries = JSON.parse(read('monitoring/dashboard.json')).panels.flatMap(({ targets }) =>
  targets.map(({ expr }) => expr),
);

test('the scrape config and the rules are valid, and every rule is tested', () => {
  expect(promtool(['check', 'config', 'monitoring/prometheus.yml'])).toContain(`${rules.length} rules found`);
  expect(promtool(['test', 'rules', 'monitoring/alerts.test.yml'])).toContain('SUCCESS');
  const tested = parse(read('monitoring/alerts.test.yml')).tests.map(
    ({ alert_rule_test: [{ alertname }] }) => alertname,
  );
  expect(tested).toEqual(rules.flatMap(({ alert }) => [alert, alert]));
});

test('the manual says what to do for every alert', () => {
  expect(
    read('docs/daily.md')
      .match(/\bTickgate[A-Z]\w+/g)
      .sort(),
  ).toEqual(rules.map(({ alert }) => alert).sort());
});

test("the dashboard's queries parse", () => {
  const asRules = queries.map((expr, index) => ({
    record: `query${index}`,
    expr: expr.replaceAll('$__rate_interval', '1m'),
  }));
  const folder = scratchFolder({ 'rules.yml': stringify({ groups: [{ name: 'dashboard', rules: asRules }] }) });
  expect(promtool(['check', 'rules', join(folder, 'rules.yml')])).toContain(`${queries.length} rules found`);
});

test('the metrics follow the conventions, are all documented, and include every one that is used', async () => {
  const gateway = await serve();
  const router = await connectRouter(gateway);
  router.send(router.order('buy', 30, 'EMDH7', '3300.00'), router.order('sell', 30, 'EMDH7', '3300.00'), {});
  await router.execution(2, 'FILLED');
  const metrics = await gateway.metrics();
  expect(promtool(['check', 'metrics'], metrics)).toBe('');
  expect(namesIn(metrics)).toEqual(
    expect.arrayContaining(namesIn([...rules.map(({ expr }) => expr), ...queries].join(' '))),
  );
  expect(namesIn(read('docs/monitoring.md'))).toEqual(namesIn(metrics));
});
