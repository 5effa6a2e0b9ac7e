// The engine alone, spoken to in words. Nothing answers for the venue but the test.
import { configOf } from '../../gateway/config/load.js';
import { riskSettingsOf } from '../../gateway/config/schema.js';
import { RecordKind } from '../../gateway/core/codes.js';
import { RiskEngine } from '../../gateway/engine/risk-engine.js';
import { LinkState, VenueEvent } from '../../gateway/engine/instruction.js';
import { codec } from '../../gateway/journal/codec.js';
import { Unwritten } from '../../gateway/journal/unwritten.js';
import { finish } from '../../gateway/platform/work.js';
import { Ledger } from '../../gateway/risk/ledger.js';
import { Action } from '../../gateway/wire/codes.js';
import { enumNames } from '../../gateway/wire/schema.js';
import { baseSettings, MORNING, nanos, REFERENCES } from './settings.js';
import { fieldsOf } from './structs.js';

const [REASONS, CAUSES, CHECKS, KINDS, TYPES, TIMES] = [
  'RejectReason',
  'RejectCause',
  'ExchangeCheck',
  'VenueEventKind',
  'OrderType',
  'TimeInForce',
].map(enumNames);

export const SMALL_CAPACITY = {
  orders: 2000,
  positions: 200,
  history: 2000,
  instruments: 20_000,
  accounts: 8,
  logins: 4,
};

export const referenceRows = REFERENCES.trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','))
  .map(([tradeDate, symbol, price, close]) => ({
    type: 'reference',
    tradeDate,
    symbol,
    referencePriceNanos: nanos(price),
    indexCloseNanos: nanos(close),
    place: symbol,
  }));

const priceOf = (text) => (text === undefined ? NaN : nanos(text));

export class Desk {
  recorded = { decisions: [], executions: [] };
  /** The id of the latest request. */
  id = 0;

  /** `positions` are [account, symbol, quantity]. */
  constructor({
    at = MORNING,
    positions = [],
    capacity = {},
    withOptions = false,
    references = referenceRows,
    ledger = undefined,
    ...settings
  } = {}) {
    const config = configOf({ ...baseSettings(), capacity: { ...SMALL_CAPACITY, ...capacity }, ...settings });
    // Listing thousands of strikes is most of the time that a desk takes to make.
    const products = config.products.filter(({ isOptions }) => withOptions || !isOptions);
    this.engine = new RiskEngine({
      ...config,
      products,
      ledger: ledger ?? new Ledger(config.capacity, { productCount: products.length }),
      nowMs: Date.parse(at),
    });
    this.inputs = { risk: riskSettingsOf(config), references, positions: [], globexChecks: config.globexChecks };
    this.loadPositions(positions);
    this.engine.linkChanged(LinkState.Up);
  }

  get decisions() {
    return this.takeRecords().decisions;
  }

  get executions() {
    return this.takeRecords().executions;
  }

  takeRecords() {
    const { decisions, executions } = this.recorded;
    const records = new Unwritten(this.engine.core);
    for (let at = 0; at < records.length; at += records.sizeAt(at)) {
      const kind = records.kindAt(at);
      if (kind === RecordKind.Decision) decisions.push(fieldsOf(records.storeIn(codec(), at).storedDecision()));
      if (kind !== RecordKind.Execution) continue;
      const execution = fieldsOf(records.storeIn(codec(), at).storedExecution());
      executions.push({ ...execution, kind: KINDS[execution.kind] });
    }
    this.engine.core.discard(records.length);
    return this.recorded;
  }

  loadPositions(rows) {
    const positions = rows.map(([account, symbol, quantity, tradeDate], i) => ({
      account,
      symbol,
      quantity,
      tradeDate,
      place: `row ${i + 1}`,
    }));
    this.engine.load({ ...this.inputs, positions }, 'keep changes');
  }

  changeAccount(name, limits) {
    finish(this.engine.changeLimits({ scope: 'account', name }, limits));
  }

  at(time) {
    this.engine.advance({ nowMs: typeof time === 'number' ? time : Date.parse(time) });
  }

  get last() {
    return this.decisions.findLast(({ reportSequence }) => reportSequence > 0);
  }

  /** "forwarded", or the reason, with any cause and exchange's check after slashes. */
  request(action, fields, login = 'router1') {
    this.at(0);
    const request = { action, id: ++this.id, ...fields };
    const { reason, cause, exchangeCheck } = this.engine.requests.decide(
      this.engine.tables.loginNames.idOf(login),
      request,
    );
    return reason === 0
      ? 'forwarded'
      : REASONS[reason] + (cause ? `/${CAUSES[cause]}` : '') + (exchangeCheck ? `/${CHECKS[exchangeCheck]}` : '');
  }

  /** As in "buy 5 EMDH7 @ 3300.00". */
  order(
    text,
    {
      account = 'ACME',
      login = account === 'BETA' ? 'router2' : 'router1',
      type = 'LIMIT',
      tif = 'DAY',
      stop,
      ...more
    } = {},
  ) {
    const [, side, quantity, symbol, price] = /^(buy|sell) (\S+) (.+?)(?: @ (\S+))?$/.exec(text);
    const fields = {
      accountId: this.engine.tables.accountNames.idOf(account),
      instrumentId: this.engine.market.idOf(symbol),
      side: side === 'buy' ? 1 : 2,
      quantity: Number(quantity),
      priceNanos: priceOf(price),
      stopPriceNanos: priceOf(stop),
      orderType: TYPES.indexOf(type),
      timeInForce: TIMES.indexOf(tif),
    };
    return this.request(Action.New, { ...fields, ...more }, login);
  }

  /** Places an order that must pass, and returns its id. */
  place(text, options = {}) {
    const verdict = this.order(text, options);
    if (verdict !== 'forwarded') throw new Error(`${text} got ${verdict}`);
    return this.id;
  }

  /** Places an order and fills it at its price. */
  trade(text, options = {}) {
    const id = this.place(text, options);
    const { quantity, priceNanos, loginId } = this.last;
    this.venue('FILLED', id, { quantity, priceNanos, execId: `x${id}`, loginId });
    return id;
  }

  cancel(orderId, login = 'router1') {
    return this.request(Action.Cancel, { orderId }, login);
  }

  replace(orderId, quantity, { price, stop, login = 'router1' } = {}) {
    return this.request(
      Action.Replace,
      { orderId, quantity, priceNanos: priceOf(price), stopPriceNanos: priceOf(stop) },
      login,
    );
  }

  venue(kind, orderId, { loginId = 1, execId = '', refExecId = '', ...fields } = {}) {
    this.at(0);
    const event = Object.assign(new VenueEvent().begin(KINDS.indexOf(kind), loginId, orderId), fields);
    event.execId.set(execId);
    event.refExecId.set(refExecId);
    return ['applied', 'ignored', 'unmatched', 'disputed'][this.engine.receive(event)];
  }

  fill(orderId, quantity, price, execId, loginId = 1) {
    return this.venue('FILLED', orderId, { quantity, priceNanos: nanos(price), execId, loginId });
  }

  event(event) {
    this.at(0);
    return this.engine.apply(event, 'operator');
  }

  quote(symbol, bid, ask) {
    const refusal = this.event({ type: 'quote', symbol, bidNanos: bid && nanos(bid), askNanos: ask && nanos(ask) });
    if (refusal) throw new Error(refusal);
  }

  position(symbol, account = 'ACME') {
    const { core, tables, market } = this.engine;
    return core.findPosition(tables.accountNames.idOf(account), market.idOf(symbol))?.quantity ?? 0;
  }

  /** The ids of the orders that the venue has been sent cancels for, in order. */
  get cancelsSent() {
    return this.decisions.filter(({ action, sent }) => action === Action.Cancel && sent).map(({ orderId }) => orderId);
  }
}

/** A desk where ACME has these EMD limits and these other settings. */
export function deskWith(limits, account = {}, settings = {}) {
  const { BETA } = baseSettings().accounts;
  return new Desk({ accounts: { ACME: { limits: { EMD: limits }, ...account }, BETA }, ...settings });
}
