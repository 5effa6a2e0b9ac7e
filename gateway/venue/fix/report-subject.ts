import type { ClientOrderIds, RequestKey } from './client-order-id.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import type { Requests } from './requests.js';

/** OrderID is a required field, so a broker that has none to give writes a placeholder. */
export function brokerIdIn(report: FixMessage): string | undefined {
  const id = report.get(Tag.OrderID);
  return id === undefined || /^(none|unknown|n\/a|0)$/i.test(id) ? undefined : id;
}

/** The request that a report is about, by the best of the ids that it echoes. */
export function identify(report: FixMessage, ids: ClientOrderIds, requests: Requests): RequestKey | undefined {
  const { sent, brokerOrders } = requests;
  const [clOrdId, origClOrdId] = [report.get(Tag.ClOrdID), report.get(Tag.OrigClOrdID)];
  return (
    ids.read(clOrdId) ??
    ids.read(origClOrdId) ??
    sent.at(report.count(Tag.OrdStatusReqID)) ??
    brokerOrders.withAlias(clOrdId) ??
    brokerOrders.withAlias(origClOrdId) ??
    brokerOrders.withBrokerId(brokerIdIn(report))
  );
}
