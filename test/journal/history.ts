import { Rig, rigConfig } from '../support/rig.js';

/** A gateway that has been through some of everything, in several small segments. */
export function busyRig(settings = {}) {
  const config = rigConfig({ journal: { segmentMegabytes: 0.004 }, ...settings });
  const rig = new Rig({ config });
  const router = rig.connect();
  for (let id = 1; id <= 80; id += 4) {
    router.send(
      rig.order(id, 'buy', 5, '3300.00'),
      rig.order(id + 1, 'sell', 2, '3300.00', { symbol: id % 8 === 1 ? 'EMDH7' : 'EMDM7' }),
    );
    rig.settle();
    router.send(
      { id: id + 2, replace: { orderId: id, quantity: 6 } },
      { id: id + 3, cancel: { orderId: id - 8 * (id > 8) } },
    );
    rig.settle();
  }
  return { rig, router, config, disk: rig.disk };
}

export const segmentsOf = (disk) =>
  disk
    .list()
    .filter((name) => name.endsWith('.log'))
    .sort();
