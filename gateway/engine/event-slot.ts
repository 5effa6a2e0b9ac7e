import type { EventFields, Text } from '../bridge/generated/core.js';
import { readText, writeText } from '../bridge/texts.js';
import type { VenueEvent } from './instruction.js';

/** The place in a module's memory through which venue events go into it, or come out. */
export class EventSlot {
  private readonly execId: Text;
  private readonly refExecId: Text;
  private readonly text: Text;

  constructor(private readonly fields: EventFields) {
    this.execId = fields.execId;
    this.refExecId = fields.refExecId;
    this.text = fields.text;
  }

  write(event: VenueEvent): void {
    const { fields } = this;
    fields.kind = event.kind;
    fields.loginId = event.loginId;
    fields.orderId = event.orderId;
    fields.revision = event.revision;
    fields.inquiryRevision = event.inquiryRevision;
    fields.quantity = event.quantity;
    fields.priceNanos = event.priceNanos;
    fields.stopPriceNanos = event.stopPriceNanos;
    fields.filledQuantity = event.filledQuantity;
    fields.averagePriceNanos = event.averagePriceNanos;
    fields.leavesQuantity = event.leavesQuantity;
    fields.traits = event.traits;
    if (event.details !== undefined) Object.assign(fields, event.details);
    writeText(this.execId, event.execId);
    writeText(this.refExecId, event.refExecId);
    writeText(this.text, event.text);
  }

  read(event: VenueEvent): VenueEvent {
    const { fields } = this;
    event.kind = fields.kind;
    event.loginId = fields.loginId;
    event.orderId = fields.orderId;
    event.revision = fields.revision;
    event.inquiryRevision = fields.inquiryRevision;
    event.quantity = fields.quantity;
    event.priceNanos = fields.priceNanos;
    event.stopPriceNanos = fields.stopPriceNanos;
    event.filledQuantity = fields.filledQuantity;
    event.averagePriceNanos = fields.averagePriceNanos;
    event.leavesQuantity = fields.leavesQuantity;
    readText(this.execId, event.execId);
    readText(this.refExecId, event.refExecId);
    readText(this.text, event.text);
    return event;
  }
}
