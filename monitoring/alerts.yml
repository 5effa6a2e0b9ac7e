groups:
  - name: tickgate
    rules:
      - alert: TickgateDown
        expr: up{job="tickgate"} == 0
        for: 15s
        labels: { severity: critical }
        annotations: { summary: 'The gateway does not answer.' }
      - alert: TickgateHalted
        expr: count by (instance, product) (tickgate_instrument_status{status="HALTED"})
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.product }} is halted.' }
      - alert: TickgateFeedStale
        expr: tickgate_feed_stale == 1 and on (instance) tickgate_instrument_status{status!="CLOSED"}
        for: 10s
        labels: { severity: critical }
        annotations: { summary: 'The feed is lost during a session, so orders are rejected.' }
      - alert: TickgateFeedKeyRefused
        expr: tickgate_feed_key_refused == 1
        labels: { severity: critical }
        annotations: { summary: 'Databento has refused the key, and the feed has stopped.' }
      - alert: TickgateFeedLagging
        expr: tickgate_feed_lag_seconds > 1
        for: 30s
        labels: { severity: warning }
        annotations: { summary: 'Market data is over a second late, or the clock is fast.' }
      - alert: TickgateFeedReconnecting
        expr: increase(tickgate_feed_reconnects_total[15m]) > 3
        labels: { severity: warning }
        annotations: { summary: 'The connection to Databento keeps failing.' }
      - alert: TickgateFeedSilent
        expr: increase(tickgate_feed_records_total[2m]) == 0
        labels: { severity: warning }
        annotations: { summary: 'Databento has sent nothing, not even a heartbeat.' }
      - alert: TickgateExchangeMismatch
        expr: tickgate_exchange_mismatch == 1
        for: 15s
        labels: { severity: critical }
        annotations: { summary: "The exchange's {{ $labels.kind }} for {{ $labels.product }} is not the gateway's." }
      - alert: TickgateVenueDown
        expr: (tickgate_venue_up == 0 or tickgate_venue_congested == 1) and on (instance) tickgate_instrument_status{status!="CLOSED"}
        for: 10s
        labels: { severity: critical }
        annotations: { summary: 'The venue is down or behind during a session, so orders are rejected.' }
      - alert: TickgateReferenceMissing
        expr: tickgate_reference_missing == 1
        for: 2m
        labels: { severity: critical }
        annotations: { summary: '{{ $labels.product }} has no reference price, so its orders are rejected.' }
      - alert: TickgateNextReferenceMissing
        expr: tickgate_next_reference_missing == 1
        for: 10m
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.product }} has no reference price for the next session.' }
      # A quiet gateway decides on a cold cache, in about 10 microseconds. On a busy one, lower this to 2e-6.
      - alert: TickgateSlowDecisions
        expr: histogram_quantile(0.5, sum by (instance, le) (rate(tickgate_decision_duration_seconds_bucket[5m]))) > 25e-6 and on (instance) rate(tickgate_decision_duration_seconds_count[5m]) > 1
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'The median decision takes over 25 microseconds.' }
      - alert: TickgateLimitNearlyUsed
        expr: tickgate_limit_utilization_ratio >= 0.9
        for: 30s
        labels: { severity: warning }
        annotations: { summary: 'The {{ $labels.scope }} {{ $labels.name }} has used 90% of a limit.' }
      - alert: TickgateJournalError
        expr: tickgate_journal_error == 1
        labels: { severity: critical }
        annotations: { summary: 'The journal cannot be written, so orders are rejected.' }
      - alert: TickgateSwitchTripped
        expr: increase(tickgate_switch_trips_total[10m]) > 0
        labels: { severity: critical }
        annotations: { summary: 'The gateway has stopped an account or owner for {{ $labels.cause }}.' }
      - alert: TickgateSwitchSet
        expr: tickgate_switches > 0
        labels: { severity: warning }
        annotations: { summary: 'A {{ $labels.mode }} switch is set, and stays until an operator lifts it.' }
      - alert: TickgateCancelsUnconfirmed
        expr: tickgate_unconfirmed_cancels > 0
        for: 10s
        labels: { severity: critical }
        annotations: { summary: 'Orders are still working under a kill switch.' }
      - alert: TickgateUnmatchedTrade
        expr: increase(tickgate_unmatched_trades_total[1h]) > 0
        labels: { severity: critical }
        annotations:
          { summary: 'The gateway and the broker have disagreed. Read the log, and compare orders and positions.' }
      - alert: TickgateDropCopyDown
        expr: tickgate_drop_copy_up == 0 and on (instance) tickgate_instrument_status{status!="CLOSED"}
        for: 10s
        labels: { severity: critical }
        annotations: { summary: 'The drop copy is down during a session, so fills from elsewhere are not counted.' }
      - alert: TickgateTableNearlyFull
        expr: tickgate_table_rows{table!="history"} / tickgate_table_capacity_rows > 0.8
        for: 1m
        labels: { severity: warning }
        annotations: { summary: 'Raise capacity.{{ $labels.table }}: that table is over 80% full.' }
      - alert: TickgateSnapshotFailed
        expr: increase(tickgate_snapshots_total{outcome="failed"}[1h]) > 0
        labels: { severity: warning }
        annotations: { summary: 'A snapshot failed, so the next restart will take longer.' }
      - alert: TickgateClockStepped
        expr: increase(tickgate_clock_steps_total[15m]) > 0
        labels: { severity: warning }
        annotations: { summary: 'The clock jumped. Check its synchronisation, as every band change hangs on it.' }
      - alert: TickgateSlowBuild
        expr: count by (instance) (tickgate_build_info{websocket="fallback"})
        labels: { severity: info }
        annotations: { summary: 'The gateway is on the JavaScript WebSocket fallback.' }
