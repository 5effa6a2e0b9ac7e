import type { Market } from '../market/market.js';
import { AwaitedMarks } from '../risk/awaited-marks.js';
import type { Capacity } from '../risk/capacity.js';
import { Conditions } from '../risk/conditions.js';
import { Exposure } from '../risk/exposure.js';
import type { Ledger } from '../risk/ledger/ledger.js';
import type { Booking, Decision, Execution } from '../risk/outcomes.js';
import { Profit } from '../risk/profit.js';
import { RiskTables } from '../risk/risk-tables.js';

/** Something said for the audit trail. It changes no state. */
export interface Note {
  action: string;
  by: string;
  [detail: string]: unknown;
}

/** The core's only output. Everything that leaves the gateway is made from what is recorded here. */
export interface Recorder {
  /** The time of what follows. */
  timeMs: number;
  decision(decision: Decision): void;
  execution(execution: Execution): void;
  booking(booking: Booking): void;
  fact(key: string, json: string | undefined): void;
  note(note: Note): void;
}

/** The state that the engine's parts share, and the one way that they change the ledger: apply, then record. */
export class Core {
  readonly conditions = new Conditions();
  readonly tables: RiskTables;
  readonly awaitedMarks: AwaitedMarks;
  readonly profit: Profit;
  readonly exposure: Exposure;

  constructor(
    readonly ledger: Ledger,
    readonly market: Market,
    readonly recorder: Recorder,
    readonly capacity: Capacity,
  ) {
    this.tables = new RiskTables(ledger, market.products, capacity, this.conditions);
    this.awaitedMarks = new AwaitedMarks(ledger.positions, this.tables, this.conditions);
    this.profit = new Profit(ledger.positions, market.table, this.tables, this.awaitedMarks);
    this.exposure = new Exposure(ledger, market.table, this.tables, this.profit);
    ledger.tally = this.exposure;
  }

  commitDecision(decision: Decision, order: number): void {
    this.ledger.applyDecision(decision, order);
    this.recorder.decision(decision);
  }

  commitExecution(execution: Execution, order: number): void {
    execution.reportSequence = this.ledger.sequences.lastReport[execution.loginId] + 1;
    this.ledger.applyExecution(execution, order);
    this.recorder.execution(execution);
  }

  commitBooking(booking: Booking): void {
    this.ledger.applyBooking(booking);
    this.recorder.booking(booking);
  }
}
