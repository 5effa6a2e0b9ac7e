import { formatBound } from '../wire/bound.js';
import { dateOfDay } from '../units/days.js';
import { Cause, type ExchangeCheck, Reason } from '../wire/codes.js';
import { formatNanos } from '../units/price.js';
import { enumNames, messageType } from '../wire/schema.js';
import { explainRejection, type RejectionFacts } from './explain.js';
import type { Execution, Health, Instrument, Verdict } from './types.js';

// The messages of order_entry.proto as they are decoded, and their translation into what a program sees.

interface LimitSource {
  name: string;
  rule: string;
}

export interface Listing {
  id: number;
  symbol: string;
  status: number;
  tickNanos: number;
  lowerNanos?: number;
  upperNanos?: number;
  missingReference: boolean;
  lowerSource: LimitSource | null;
  upperSource: LimitSource | null;
}

export interface Welcome {
  instruments: Listing[];
  accounts: { id: number; name: string }[];
  lastRequestId: number;
  lastSequence: number;
  health: Health | null;
  simulated: boolean;
}

interface Rejected {
  reason: Reason;
  cause: Cause;
  exchangeCheck: ExchangeCheck;
  bound?: number;
  opensAtMs?: number;
}

type Executed = Required<Omit<Execution, 'sequence' | 'requestId' | 'kind' | 'price' | 'pricingDate'>> & {
  kind: number;
  priceNanos?: number;
  pricingDay: number;
};

export interface Report {
  sequence: number;
  requestId: number;
  welcome?: Welcome;
  forwarded?: { protectionPriceNanos?: number };
  rejected?: Rejected;
  execution?: Executed;
  instrument?: Listing;
  health?: Health;
  accounts?: Pick<Welcome, 'accounts'>;
}

const ServerFrame = messageType('ServerFrame');
const [REASONS, CAUSES, KINDS, STATUSES, EXCHANGE_CHECKS] = [
  'RejectReason',
  'RejectCause',
  'ExecutionKind',
  'TradingStatus',
  'ExchangeCheck',
].map(enumNames);

export function decodeReports(frame: Uint8Array): Report[] {
  return ServerFrame.toObject(ServerFrame.decode(frame), { longs: Number, defaults: true }).reports as Report[];
}

export function toVerdict(report: Report, request: Partial<RejectionFacts>, listing: Listing | undefined): Verdict {
  const { requestId: id, sequence, forwarded, rejected } = report;
  if (!rejected) {
    const nanos = forwarded?.protectionPriceNanos;
    return { id, sequence, verdict: 'forwarded', ...(nanos !== undefined && { protectionPrice: formatNanos(nanos) }) };
  }
  const { reason, cause, exchangeCheck, bound, opensAtMs } = rejected;
  return {
    id,
    sequence,
    verdict: 'rejected',
    reason: nameOf(REASONS, reason),
    ...(cause !== Cause.Unspecified && { cause: nameOf(CAUSES, cause) }),
    ...(exchangeCheck > 0 && { exchangeCheck: nameOf(EXCHANGE_CHECKS, exchangeCheck) }),
    ...(bound !== undefined && { bound: formatBound({ reason, bound }) }),
    ...(opensAtMs !== undefined && { opensAtMs }),
    explanation: explainRejection({ ...request, ...rejected, limitSource: sourceOf(rejected, listing) ?? undefined }),
  };
}

export function toExecution({ sequence, requestId }: Report, executed: Executed): Execution {
  const { kind, priceNanos, execId, refExecId, text, pricingDay, ...figures } = executed;
  return {
    sequence,
    requestId,
    kind: nameOf(KINDS, kind),
    ...figures,
    ...(priceNanos !== undefined && { price: formatNanos(priceNanos) }),
    ...(execId && { execId }),
    ...(refExecId && { refExecId }),
    ...(text && { text }),
    ...(pricingDay > 0 && { pricingDate: dateOfDay(pricingDay) }),
  };
}

export function toInstrument(listing: Listing): Instrument {
  const { symbol, lowerNanos, upperNanos, missingReference } = listing;
  const limit = (nanos: number, source: LimitSource | null) => ({
    price: formatNanos(nanos),
    name: '',
    rule: '',
    ...source,
  });
  return {
    symbol,
    status: nameOf(STATUSES, listing.status),
    tick: formatNanos(listing.tickNanos),
    ...(lowerNanos !== undefined && { lower: limit(lowerNanos, listing.lowerSource) }),
    ...(upperNanos !== undefined && { upper: limit(upperNanos, listing.upperSource) }),
    missingReference,
  };
}

/** The band may have moved since the verdict, and then its rule is not the one that was broken. */
function sourceOf({ reason, bound }: Rejected, listing: Listing | undefined): LimitSource | null {
  if (!listing || bound === undefined) return null;
  if (reason === Reason.BelowLowerLimit && bound === listing.lowerNanos) return listing.lowerSource;
  if (reason === Reason.AboveUpperLimit && bound === listing.upperNanos) return listing.upperSource;
  return null;
}

function nameOf(names: readonly string[], code: number): string {
  return names[code] ?? `UNKNOWN_${code}`;
}
