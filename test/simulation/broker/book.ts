import { Reports } from './reports.js';

const TIME_IN_FORCE = { day: '0', immediate: '34' };

/** A broker's orders and trades: the truth that the gateway must arrive at. It shares no code with the gateway. */
export class Book {
  orders = [];
  /** By every ClOrdID and OrderID that they have had. */
  byId = new Map();
  trades = [];
  requestIds = new Set();
  /** By login and order id: how often it arrived as new. */
  arrivals = new Map();
  /** How many ids have been made up. */
  count = 0;
  isCalm = false;

  constructor(
    readonly habits,
    readonly random,
    send,
    clock,
  ) {
    this.reports = new Reports(habits, send, clock, (odds) => !this.isCalm && random(odds) === 0);
  }

  get live() {
    return this.orders.filter(({ status }) => status === undefined);
  }

  take(request) {
    if (request[35] === 'D') return this.enter(request);
    const order = this.byId.get(request[37]) ?? this.byId.get(request[41] ?? request[11]);
    if (request[35] === 'H') return this.reports.status(request, order);
    const isRepeat = this.requestIds.has(request[11]);
    this.requestIds.add(request[11]);
    const isTooSmall = request[35] === 'G' && Number(request[38]) <= order?.filled;
    if (!order || order.status || isRepeat || isTooSmall) return this.reports.refusal(request, order);
    if (this.habits.reportsPending) this.reports.pending(request, order);
    this.rename(order, request[11]);
    if (request[35] === 'F') this.end(order, '4');
    else this.change(order, Number(request[38]), Number(request[44]), '5');
  }

  enter(request) {
    const key = /^TG(\d+)-(\d+)-/.exec(request[11]).slice(1).join('/');
    this.arrivals.set(key, { count: (this.arrivals.get(key)?.count ?? 0) + 1 });
    const terms = { account: request[1], symbol: request[55], side: request[54], timeInForce: request[59] };
    const order = { key, ...terms, quantity: Number(request[38]), price: Number(request[44]), filled: 0 };
    this.orders.push(Object.assign(order, { firstId: request[11] }));
    this.rename(order, request[11]);
    this.renumber(order);
    this.reports.state(order, '0');
    if (!TIME_IN_FORCE.immediate.includes(order.timeInForce)) return;
    if (this.random(2)) this.fill(order);
    if (!order.status) this.end(order, '4');
  }

  fill(order) {
    const { random } = this;
    const lots = 1 + random(order.quantity - order.filled);
    const trade = this.trade(order, lots, order.price + (order.side === '1' ? -random(3) : random(3)));
    order.filled += lots;
    if (order.filled === order.quantity) order.status = '2';
    order.average = this.averageOf(order);
    this.reports.fill(trade);
  }

  fillElsewhere() {
    const { random } = this;
    const terms = { account: random(2) ? 'ACME' : 'BETA', symbol: 'EMDH7', side: random(2) ? '1' : '2', price: 3300 };
    const order = { ...terms, id: `SCREEN${++this.count}`, brokerId: `X${this.count}`, quantity: 4, filled: 4 };
    this.reports.fill(this.trade({ ...order, firstId: order.id, status: '2' }, 4, 3300));
  }

  /** As the broker's desk might. An order that was cancelled is put back to work. */
  changeUnasked(order) {
    const { random } = this;
    const isReplace = random(2) === 0;
    order.status = undefined;
    if (isReplace && this.habits.renamesOnChange) this.rename(order, `DESK${++this.count}`);
    this.change(order, order.filled + 1 + random(9), order.price - 1 + random(3), isReplace ? '5' : 'D');
  }

  /** The order gets none of the quantity back. */
  undo(trade) {
    const correction = this.random(2) ? this.trade(trade.order, 1 + this.random(trade.lots), trade.price) : undefined;
    trade.isUndone = true;
    this.reports.undoing(trade, correction);
  }

  end(order, status) {
    order.status = status;
    this.reports.state(order, status);
  }

  closeDay() {
    for (const order of this.live) if (order.timeInForce === TIME_IN_FORCE.day) this.end(order, 'C');
    for (const order of this.orders) order.isOver = order.timeInForce === TIME_IN_FORCE.day;
  }

  /** Of the trades that stand, as [account, symbol, signed lots, price]. A spread's near leg trades at 3300. */
  legs() {
    return this.trades.flatMap(({ order: { account, symbol, side }, lots, price, isUndone }) => {
      const signed = isUndone ? 0 : side === '1' ? lots : -lots;
      const [near, far] = symbol.split('-');
      if (!far) return [[account, symbol, signed, price]];
      return [
        [account, near, -signed, 3300],
        [account, far, signed, 3300 + price],
      ];
    });
  }

  change(order, quantity, price, execType) {
    Object.assign(order, { quantity, price });
    if (execType === '5' && this.habits.renumbersOnReplace) this.renumber(order);
    this.reports.state(order, execType);
  }

  trade(order, lots, price) {
    const trade = { order, lots, price, number: ++this.count };
    this.trades.push(trade);
    return trade;
  }

  averageOf(order) {
    const trades = this.trades.filter((trade) => trade.order === order && !trade.isUndone);
    const sum = (of) => trades.reduce((total, trade) => total + of(trade), 0);
    return sum(({ lots, price }) => lots * price) / sum(({ lots }) => lots);
  }

  rename(order, id) {
    Object.assign(order, { priorId: order.id, id });
    this.byId.set(id, order);
  }

  renumber(order) {
    order.brokerId = `B${++this.count}`;
    this.byId.set(order.brokerId, order);
  }
}
