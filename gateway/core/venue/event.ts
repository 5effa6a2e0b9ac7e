import { ExecutionKind, Side } from '../../wire/codes';
import { Trait } from '../codes';
import { Text, TEXT_ROOM } from '../tables/text';

/** What a venue did. engine/instruction.ts says what each field means. */
@unmanaged
export class EventFields {
  orderId: f64;
  quantity: f64;
  priceNanos: f64;
  stopPriceNanos: f64;
  filledQuantity: f64;
  averagePriceNanos: f64;
  leavesQuantity: f64;
  kind: ExecutionKind;
  loginId: i32;
  revision: i32;
  inquiryRevision: i32;
  traits: i32;
  execId: Text;
  refExecId: Text;
  text: Text;

  // Most events leave the rest empty.
  orderQuantity: f64;
  orderPriceNanos: f64;
  elsewhereId: f64;
  accountId: i32;
  instrumentId: i32;
  side: Side;
  tradeDay: i32;

  /** Starts a new event with every other field empty. */
  begin(kind: ExecutionKind, loginId: i32, orderId: f64): EventFields {
    this.kind = kind;
    this.loginId = loginId;
    this.orderId = orderId;
    this.quantity = this.revision = this.traits = 0;
    this.filledQuantity = this.leavesQuantity = this.inquiryRevision = -1;
    this.priceNanos = this.stopPriceNanos = this.averagePriceNanos = NaN;
    this.execId.length = this.refExecId.length = this.text.length = 0;
    return this;
  }

  clearDetails(): void {
    this.orderQuantity = this.elsewhereId = this.accountId = this.instrumentId = this.side = this.tradeDay = 0;
    this.orderPriceNanos = NaN;
  }

  has(traits: i32): bool {
    return (this.traits & traits) !== 0;
  }

  get isStatus(): bool {
    return this.kind === ExecutionKind.StatusWorking || this.kind === ExecutionKind.StatusGone;
  }

  get saysWorking(): bool {
    return this.leavesQuantity > 0 || this.has(Trait.Working);
  }
}

/** An event and its texts. */
export const EVENT_ROOM = i32(offsetof<EventFields>()) + 3 * TEXT_ROOM;

export function eventAt(address: usize): EventFields {
  const event = changetype<EventFields>(address);
  const texts = address + offsetof<EventFields>();
  event.execId = changetype<Text>(texts);
  event.refExecId = changetype<Text>(texts + TEXT_ROOM);
  event.text = changetype<Text>(texts + 2 * TEXT_ROOM);
  event.clearDetails();
  return event;
}
