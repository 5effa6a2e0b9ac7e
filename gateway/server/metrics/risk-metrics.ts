import { MILLIONTHS } from '../../core/codes.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { accountUtilization, highest, ownerUtilization } from '../../risk/utilization.js';
import type { Declare } from './collected.js';

/** Accounts and owners can number thousands, so only the highest get a series. */
const MOST_SERIES = 25;

export function declareRiskMetrics(declare: Declare, engine: RiskEngine): void {
  const { tables, market, ledger, core } = engine;
  const { accountNames, owners } = tables;
  const highestOwners = (scoreOf: (id: number) => number) =>
    highest(owners.lastId, MOST_SERIES, (id) => (owners.nameOf(id) === '' ? -1 : scoreOf(id))).filter(
      ({ score }) => score >= 0,
    );

  declare(
    'limit_utilization_ratio',
    `The largest share taken of any limit, for the ${MOST_SERIES} accounts and owners nearest to one.`,
    ['scope', 'name'],
    (emit) => {
      core.settleProfit();
      const accounts = highest(accountNames.count, MOST_SERIES, (id) => accountUtilization(tables, id));
      for (const { id, score } of accounts) emit(score, 'account', accountNames.nameOf(id));
      for (const { id, score } of highestOwners((id) => ownerUtilization(tables, id)))
        emit(score, 'owner', owners.nameOf(id));
    },
  );

  const reportable = tables.products.flatMap(({ code, family, reportableLevel }, product) => {
    const held = (ownerId: number): number => {
      const { net, unsureLong, unsureShort } = core.family(ownerId, product);
      return Math.max(net + unsureLong, unsureShort - net) / MILLIONTHS;
    };
    return code === family && reportableLevel !== undefined ? { code, level: reportableLevel, held } : [];
  });
  declare('reportable_owners', 'Owners at or above the reportable level.', ['family'], (emit) => {
    for (const { code, level, held } of reportable)
      emit([...owners.entries()].filter(([, id]) => held(id) >= level).length, code);
  });
  declare(
    'reportable_position_contracts',
    `The size, in E-minis, of the ${MOST_SERIES} largest net positions at or above the reportable level.`,
    ['family', 'owner'],
    (emit) => {
      for (const { code, level, held } of reportable) {
        for (const { id, score } of highestOwners(held)) if (score >= level) emit(score, code, owners.nameOf(id));
      }
    },
  );

  declare('switches', 'Kill switches, reduce-only modes and repeat guards that are set.', ['mode'], (emit) => {
    const set = engine.switches.stored();
    for (const mode of ['kill', 'reduceOnly', 'repeatGuard'])
      emit(set.filter((each) => each.mode === mode).length, mode);
  });
  declare('switch_trips_total', 'Switches that the gateway has set by itself.', ['cause'], (emit) => {
    emit(engine.switches.trips.kill, 'daily_loss');
    emit(engine.switches.trips.repeatGuard, 'repeated_orders');
  });
  declare('unconfirmed_cancels', 'Orders under a kill switch that the venue has not confirmed as ended.', [], (emit) =>
    emit(engine.switches.unconfirmedCancels()),
  );

  declare('table_rows', 'Rows in use in each bounded table.', ['table'], (emit) => {
    emit(ledger.orders.size, 'orders');
    emit(ledger.positions.size, 'positions');
    emit(ledger.fills.size, 'history');
    emit(market.table.count, 'instruments');
    emit(accountNames.count, 'accounts');
    emit(tables.loginNames.count, 'logins');
  });
  declare(
    'table_capacity_rows',
    'The bound on each table. A full history is normal: its oldest row makes room.',
    ['table'],
    (emit) => {
      for (const [table, rows] of Object.entries({ ...core.capacity })) emit(rows, table);
    },
  );
}
