/** What one broker is like. Each habit is one that CME, CQG or TT describes, or that FIX allows. */
export function habitsFrom(random) {
  const maybe = () => random(2) === 0;
  // Nothing can make up for a lost bust, for a lost fill whose total is then reset, or for its date.
  const losesFills = random(4) === 0;
  return {
    version: maybe() ? '4.2' : '4.4',
    losesFills,
    undoesTrades: !losesFills,
    staysOvernight: !losesFills && maybe(),
    resetsTotalOnCancel: !losesFills && maybe(),
    hasNoAverage: maybe(),
    dropsPrices: random(3) === 0,
    namesTradesByTail: maybe(),
    renumbersOnReplace: maybe(),
    renamesOnChange: maybe(),
    namesFirstIdOnFills: maybe(),
    reportsPending: maybe(),
    /** The reports of a spread's trade, in order. */
    spreads: [['whole'], ['near', 'far'], ['whole', 'near', 'far'], ['far', 'near', 'whole'], ['near', 'whole', 'far']][
      random(5)
    ],
    marksLegs: maybe(),
    /** What it does with requests that came behind a gap, which the gateway then fills over. */
    keepsHeldRequests: maybe(),
  };
}
