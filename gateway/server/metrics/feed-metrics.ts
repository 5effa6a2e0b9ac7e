import type { Running } from '../running.js';
import type { Declare } from './collected.js';

/** Those of the Databento feed have a series only if it is configured. */
export function declareFeedMetrics(declare: Declare, { vendorFeed, gateway }: Running): void {
  const single = (name: string, help: string, read: () => number | boolean | undefined): void =>
    declare(name, help, [], (emit) => {
      const value = read();
      if (value !== undefined) emit(value);
    });
  single(
    'feed_up',
    '1 while the Databento feed is connected and has caught up.',
    () => vendorFeed && vendorFeed.status.state === 'live',
  );
  single(
    'feed_key_refused',
    '1 once Databento has refused the key.',
    () => vendorFeed && vendorFeed.status.state === 'stopped',
  );
  single('feed_lag_seconds', "How far the market is behind Databento's clock.", () =>
    vendorFeed?.lagMs === undefined ? undefined : vendorFeed.lagMs / 1000,
  );
  single('feed_records_total', 'Records from Databento.', () => vendorFeed?.status.records);
  single('feed_reconnects_total', 'Attempts to connect to Databento again.', () => vendorFeed?.status.reconnects);
  declare(
    'exchange_mismatch',
    "1 while the exchange's band, tick, multiplier or expiry is not the gateway's.",
    ['product', 'kind'],
    (emit) => {
      for (const { product, kind } of gateway.engine.market.differences()) emit(1, product, kind);
    },
  );
}
