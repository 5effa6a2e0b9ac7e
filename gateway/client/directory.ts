import { messageType } from '../wire/schema.js';
import type { Listing, Welcome } from './reports.js';
import type { Request } from './requests.js';

const ClientFrame = messageType('ClientFrame');

/** Sent for a name that the gateway never gave, so that it answers and records it. Zero would match everything. */
const UNKNOWN_ID = 0x7fffffff;

/** The ids that the gateway has given to symbols and accounts. */
export class Directory {
  readonly listings = new Map<string, Listing>();
  readonly accountIds = new Map<string, number>();

  /** Starts afresh from a Welcome. Returns the instruments that are not as they were. */
  load({ instruments, accounts }: Welcome): Listing[] {
    const changed = instruments.filter(
      (next) => JSON.stringify(next) !== JSON.stringify(this.listings.get(next.symbol)),
    );
    this.listings.clear();
    for (const listing of instruments) this.listings.set(listing.symbol, listing);
    this.setAccounts(accounts);
    return changed;
  }

  setAccounts(accounts: Welcome['accounts']): void {
    this.accountIds.clear();
    for (const { name, id } of accounts) this.accountIds.set(name, id);
  }

  encode(batch: { id: number; request: Request }[]): Uint8Array {
    const requests = batch.map(({ id, request }) => {
      const { account, symbol } = request;
      const accountId = account === undefined ? 0 : (this.accountIds.get(account) ?? UNKNOWN_ID);
      const instrumentId = symbol === undefined ? 0 : (this.listings.get(symbol)?.id ?? UNKNOWN_ID);
      return { id, [request.action]: { accountId, instrumentId, ...request } };
    });
    return ClientFrame.encode({ requests }).finish();
  }
}
