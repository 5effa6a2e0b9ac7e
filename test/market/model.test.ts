// The engine against a slow model of Rule 36202.I, which lives through every second of a day and works in cents.
import { expect, test } from 'vitest';
import { Desk } from '../support/desk.js';
import { randomFrom } from '../support/rig.js';

const MIDNIGHT_MS = Date.parse('2027-01-12T00:00-06:00');
const second = (hour, minute) => 3600 * hour + 60 * minute;
const [START, OPEN, LATE, CLOSE, END] = [second(7, 0), second(8, 30), second(14, 25), second(15, 0), second(16, 0)];
const down = (cents) => 10 * Math.floor(cents / 10);
const offset = (percent, indexCents) => down((percent * indexCents) / 100);

class Model {
  step = 0;
  observedUntil = 0;
  haltedUntil = 0;
  stockHalt = 0;
  ask = Infinity;
  trades = [];
  windowFrom = 0;

  constructor(reference, index) {
    Object.assign(this, { reference: down(reference), index });
  }

  limit(percent) {
    return this.reference - offset(percent, this.index);
  }

  /** [lower, upper], or nothing without a reference. */
  band(now) {
    if (now < OPEN) return [this.limit(7), this.reference + offset(7, this.index)];
    if (now <= LATE) return [this.limit([7, 13, 20][this.step]), Infinity];
    if (now < CLOSE) return [this.limit(20), Infinity];
    const end = this.stocksClosed ?? CLOSE;
    for (let width = 30; width <= 1800 && this.nextIndex; width += 30) {
      const within = this.trades.filter(({ at }) => at >= end - width && at < end);
      const volume = within.reduce((sum, { lots }) => sum + lots, 0);
      if (volume === 0) continue;
      const next = down(within.reduce((sum, { price, lots }) => sum + price * lots, 0) / volume);
      return [Math.max(next - offset(7, this.nextIndex), this.limit(20)), next + offset(7, this.nextIndex)];
    }
    return undefined;
  }

  dynamic(now) {
    const from = Math.max(now - 3600, now < OPEN ? 0 : CLOSE);
    const prices = this.trades
      .slice(this.windowFrom)
      .flatMap(({ at, price, counts }) => (counts && at >= from ? [price] : []));
    const variant = down((35 * this.reference) / 1000);
    return now >= OPEN && now < CLOSE
      ? [-Infinity, Infinity]
      : [Math.max(...prices) - variant, Math.min(...prices) + variant];
  }

  isHalted(now) {
    return this.stockHalt > 0 || now < this.haltedUntil || now < this.dynamicUntil;
  }

  live(now) {
    if (now < OPEN || now > LATE) return;
    if (this.observedUntil === now) {
      if (this.ask <= this.band(now)[0]) this.haltedUntil = now + 120;
      this.step++;
      this.observedUntil = 0;
    }
    const mayStart = this.observedUntil === 0 && this.step < 2 && this.stockHalt === 0 && now >= this.haltedUntil;
    if (mayStart && this.ask <= this.band(now)[0]) this.observedUntil = now + 120;
  }

  trade(now, price, lots) {
    const [lower, upper] = this.dynamic(now);
    const counts = !this.isHalted(now);
    this.trades.push({ at: now, price, lots, counts });
    if (counts && (price < lower || price > upper))
      Object.assign(this, { dynamicUntil: now + 120, windowFrom: this.trades.length });
  }

  haltStocks(now, level) {
    if (now < OPEN || (now > LATE && level < 3)) return;
    if (level === 3 && now < CLOSE) this.stocksClosed ??= now;
    this.stockHalt = Math.max(this.stockHalt, level);
    if (Math.min(level, 2) > this.step) Object.assign(this, { step: Math.min(level, 2), observedUntil: 0 });
  }

  verdict(now, side, price) {
    const band = this.band(now);
    const [lowestSell, highestBuy] = this.dynamic(now);
    if (now >= END) return 'MARKET_CLOSED';
    if (this.isHalted(now)) return 'HALTED';
    if (!band) return 'NO_REFERENCE_PRICE';
    if (price % 10 !== 0) return 'OFF_TICK';
    if (price < band[0]) return 'BELOW_LOWER_LIMIT';
    if (price > band[1]) return 'ABOVE_UPPER_LIMIT';
    return (side === 'buy' ? price > highestBuy : price < lowestSell) ? 'DYNAMIC_LIMIT' : 'forwarded';
  }
}

function liveThroughDay(seed, seen) {
  const random = randomFrom(seed);
  const pick = (choices) => choices[random(choices.length)];
  const index = 250_000 + random(150_000);
  const reference = index - 2000 + random(4000);
  const model = new Model(reference, index);
  const desk = new Desk({
    at: new Date(MIDNIGHT_MS + 1000 * START).toISOString(),
    capacity: { orders: 20_000 },
    references: [],
  });
  const send = (event) => desk.event({ symbol: 'EMDH7', ...event });
  send({
    type: 'reference',
    tradeDate: '2027-01-12',
    referencePriceNanos: reference * 1e7,
    indexCloseNanos: index * 1e7,
  });
  const stress = 200 + random(6000);
  for (let now = START; now <= END; now++) {
    model.live(now);
    const deadlines = [
      OPEN,
      LATE,
      CLOSE,
      END,
      model.observedUntil,
      model.haltedUntil,
      model.dynamicUntil,
      model.endedAt,
    ];
    const isCritical = deadlines.some((at) => Math.abs(now - at) <= 1);
    if (model.observedUntil) model.endedAt = model.observedUntil;
    if (!isCritical && random(40) > 0) continue;
    desk.at(MIDNIGHT_MS + 1000 * now);
    const roll = now === END ? Infinity : random(stress);
    const lower = model.band(now)?.[0] ?? model.reference;
    if (roll < 12) send({ type: 'quote', askNanos: (model.ask = lower + pick([0, 0, 10, 9000])) * 1e7 });
    else if (roll < 13) {
      const level = pick([1, 1, 1, 2, 2, 3]);
      send({ type: 'regulatoryHalt', level });
      model.haltStocks(now, level);
    } else if (roll < stress / 10) {
      send({ type: 'regulatoryResume' });
      if (model.stockHalt < 3) model.stockHalt = 0;
    } else if (roll < stress / 4) {
      const [price, lots] = [
        down(model.reference * (now > LATE && seed % 2 ? 0.82 : 1) - 6500 + random(13_000)),
        1 + random(9),
      ];
      send({ type: 'trade', priceNanos: price * 1e7, quantity: lots });
      model.trade(now, price, lots);
    } else if (roll < stress / 3 && now >= CLOSE) {
      send({ type: 'indexClose', index: 'MID', valueNanos: (model.nextIndex = index - random(40_000)) * 1e7 });
    }
    model.live(now);
    const edge = pick([lower, ...(model.band(now) ?? []), ...model.dynamic(now)].filter(Number.isFinite));
    const [side, price] = [pick(['buy', 'sell']), edge + pick([-10, 0, 10, 5])];
    const expected = model.verdict(now, side, price);
    expect(
      desk.order(`${side} 1 EMDH7 @ ${(price / 100).toFixed(2)}`),
      `seed ${seed}, second ${now}, ${side} at ${price}`,
    ).toBe(expected);
    seen
      .add(expected)
      .add(`step ${model.step}`)
      .add(model.haltedUntil > 0 && 'ladder halt');
  }
}

test('on random days, every verdict at the edges of the band is the model’s', () => {
  const seen = new Set();
  for (let seed = 1; seed <= 60; seed++) liveThroughDay(seed, seen);
  const verdicts = [
    'forwarded',
    'MARKET_CLOSED',
    'HALTED',
    'NO_REFERENCE_PRICE',
    'OFF_TICK',
    'BELOW_LOWER_LIMIT',
    'ABOVE_UPPER_LIMIT',
    'DYNAMIC_LIMIT',
  ];
  expect([...seen]).toEqual(expect.arrayContaining([...verdicts, 'step 1', 'step 2', 'ladder halt']));
});
