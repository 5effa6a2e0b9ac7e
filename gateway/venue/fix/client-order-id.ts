import { SOH, type Tag } from './protocol.js';
import { Snippet } from './snippet.js';
import type { MessageWriter } from './writer.js';

export interface OrderKey {
  readonly loginId: number;
  readonly orderId: number;
}

/** One request in an order's life: the order itself, a replace or a cancel. */
export interface RequestKey extends OrderKey {
  readonly revision: number;
}

const DASH = 0x2d;
const NUMBERS = /^(0|[1-9]\d{0,4})-(0|[1-9]\d{0,15})-(0|[1-9]\d{0,9})$/;

export function nameOf({ loginId, orderId }: OrderKey): string {
  return `${loginId}-${orderId}`;
}

/** A ClOrdID is the prefix and then LOGIN-ORDER-REVISION, so it is unique and can be read back with nothing stored. */
export class ClientOrderIds {
  private readonly prefixBytes: Snippet;

  constructor(private readonly prefix: string) {
    this.prefixBytes = new Snippet(prefix);
  }

  write(writer: MessageWriter, tag: Tag, order: OrderKey, revision: number): void {
    writer.operand[0] = order.orderId;
    writer.tag(tag).raw(this.prefixBytes).digits(order.loginId).byte(DASH);
    writer.decimal(0).byte(DASH).digits(revision).byte(SOH);
  }

  /** Undefined unless this gateway could have written it. */
  read(id: string | undefined): RequestKey | undefined {
    const match = id?.startsWith(this.prefix) ? NUMBERS.exec(id.slice(this.prefix.length)) : null;
    if (match === null) return undefined;
    const key = { loginId: Number(match[1]), orderId: Number(match[2]), revision: Number(match[3]) };
    return key.loginId < 2 ** 16 && Number.isSafeInteger(key.orderId) && key.revision < 2 ** 31 ? key : undefined;
  }
}
