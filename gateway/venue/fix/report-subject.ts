import type { ClientOrderIds, RequestKey } from './client-order-id.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import type { Requests } from './requests.js';

/** OrderID is a required field, so a broker that has none to give writes a placeholder. */
export function brokerIdIn(report: FixMessage): string | undefined {
  const id = report.get(Tag.OrderID);
  return id === undefined || /^(none|unknown|n\/a|0)$/i.test(id) ? undefined : id;
}

/** The request that a report is about, by the best of the ids that it echoes. OrderID gives no revision. */
export function identify(report: FixMessage, ids: ClientOrderIds, requests: Requests): RequestKey | undefined {
  const named =
    ids.read(report.get(Tag.ClOrdID)) ??
    ids.read(report.get(Tag.OrigClOrdID)) ??
    requests.sent.at(report.count(Tag.OrdStatusReqID));
  if (named !== undefined) return named;
  const order = requests.brokerOrders.withBrokerId(brokerIdIn(report));
  return order && { loginId: order.loginId, orderId: order.orderId, revision: 0 };
}
