import { dateOfDay } from '../../../gateway/units/days.js';

const OTHER_SIDE = { 1: '2', 2: '1' };
const join = (fields) =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([tag, value]) => `${tag}=${value}`)
    .join('|');
const statusOf = ({ status, filled }) => status ?? (filled > 0 ? '1' : '0');

/** Says what the book has done, in the way of one broker. */
export class Reports {
  /** Some fill's true price has never been given. */
  hasHiddenPrice = false;

  /** `slips(n)` is true one time in n, until the faults end. */
  constructor(
    readonly habits,
    readonly send,
    readonly clock,
    readonly slips,
  ) {}

  state(order, execType) {
    const total = execType === '4' && this.habits.resetsTotalOnCancel ? { 14: 0 } : {};
    this.report(order, { 150: execType, 41: order.priorId, ...total });
  }

  pending(request, order) {
    const state = request[35] === 'F' ? '6' : 'E';
    this.report(order, { 150: state, 39: state, 11: request[11], 41: order.id });
  }

  refusal(request, order) {
    const ids = { 37: order?.brokerId ?? 'NONE', 11: request[11], 41: request[41] };
    const why = { 39: order ? statusOf(order) : '8', 102: order ? 0 : 1, 434: request[35] === 'F' ? 1 : 2 };
    this.send(`35=9|${join({ ...ids, ...why })}`);
  }

  status(request, order) {
    const answer = { 150: 'I', 17: 0, 790: request[790], ...this.transaction(3) };
    const denial = (why) => this.send(`35=8|${join({ ...answer, 37: 'NONE', 11: request[11], 39: '8', ...why })}`);
    if (this.slips(8)) denial({ 103: 0, 58: 'try later' });
    else if (this.slips(7)) this.send(`35=j|45=${request[34]}|372=H|380=4`);
    else if (order) this.report(order, answer);
    else denial({ 103: 5 });
  }

  fill(trade) {
    const { habits } = this;
    const { order } = trade;
    const isPlain = order.key !== undefined && !order.symbol.includes('-');
    const isLost = isPlain && habits.losesFills && this.slips(4);
    const price = habits.dropsPrices && this.slips(4) ? { 31: 0 } : {};
    this.hasHiddenPrice ||= isLost || 31 in price;
    const type = habits.version === '4.2' ? statusOf(order) : 'F';
    const id = habits.namesFirstIdOnFills ? order.firstId : order.id;
    const text = this.slips(10) ? 'traded\x01in part' : undefined;
    for (const part of this.partsOf(trade)) {
      const fields = { 150: type, 11: id, 58: text, ...this.transaction(0), ...part, ...price };
      // A delimiter in the account makes it unreadable, which is as good as lost.
      if (isLost && this.slips(2)) this.report(order, { ...fields, 1: `\x01${order.account}` });
      else this.report(order, fields, isLost);
    }
  }

  undoing(trade, correction) {
    const corrected = correction && this.partsOf(correction);
    this.partsOf(trade).forEach((part, index) => {
      const named = this.habits.namesTradesByTail ? part[17].slice(-9) : part[17];
      const kind = { 150: correction ? 'G' : 'H', ...this.transaction(correction ? 2 : 1), 19: named };
      this.report(trade.order, { ...(corrected?.[index] ?? { ...part, 17: `X${part[17]}` }), ...kind });
    });
  }

  /** The fields that tell each report of one trade from the others. */
  partsOf({ order, lots, price, number }) {
    const [near, far] = order.symbol.split('-');
    const mark = (type) => (this.habits.marksLegs ? type : undefined);
    const parts = {
      whole: { 31: price, 442: far && mark(3) },
      near: { 55: near, 54: OTHER_SIDE[order.side], 31: 3300, 442: mark(2) },
      far: { 55: far, 31: 3300 + price, 442: mark(2) },
    };
    const idOf = (name) => `82438:M:${name[0]}${String(number).padStart(8, '0')}`;
    return (far ? this.habits.spreads : ['whole']).map((name) => ({ 17: idOf(name), 32: lots, ...parts[name] }));
  }

  transaction(type) {
    return { 20: this.habits.version === '4.2' ? type : undefined };
  }

  report(order, fields, isLost = false) {
    const { brokerId, id, account, symbol, side, quantity, price, filled, status, average = 0 } = order;
    const time = new Date(this.clock.nowMs).toISOString().replaceAll('-', '').replace('T', '-').slice(0, -1);
    const date = dateOfDay(Math.floor(this.clock.nowMs / 86_400_000)).replaceAll('-', '');
    const terms = {
      37: brokerId,
      11: id,
      1: account,
      55: symbol,
      54: side,
      38: quantity,
      44: price,
      60: time,
      75: date,
    };
    const totals = { 39: statusOf(order), 14: filled, 151: status ? 0 : quantity - filled };
    this.send(`35=8|${join({ ...terms, ...totals, 6: this.habits.hasNoAverage ? 0 : average, ...fields })}`, isLost);
  }
}
