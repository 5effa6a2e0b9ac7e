rule_files:
  - alerts.yml

# Each alert, firing and then quiet.
tests:
  - input_series:
      - { series: 'up{job="tickgate",instance="a"}', values: 0x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateDown
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'The gateway does not answer.' }
  - input_series:
      - { series: 'up{job="tickgate",instance="a"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateDown
        exp_alerts: []
  - input_series:
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="HALTED"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateHalted
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, product: EMD }
            exp_annotations: { summary: 'EMD is halted.' }
  - input_series:
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="OPEN"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateHalted
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_feed_stale{job="tickgate",instance="a"}', values: 1x20 }
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="OPEN"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedStale
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'The feed is lost during a session, so orders are rejected.' }
  - input_series:
      - { series: 'tickgate_feed_stale{job="tickgate",instance="a"}', values: 1x20 }
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="CLOSED"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedStale
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_feed_key_refused{job="tickgate",instance="a"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedKeyRefused
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'Databento has refused the key, and the feed has stopped.' }
  - input_series:
      - { series: 'tickgate_feed_key_refused{job="tickgate",instance="a"}', values: 0x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedKeyRefused
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_feed_lag_seconds{job="tickgate",instance="a"}', values: 2x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedLagging
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate }
            exp_annotations: { summary: 'Market data is over a second late, or the clock is fast.' }
  - input_series:
      - { series: 'tickgate_feed_lag_seconds{job="tickgate",instance="a"}', values: 0.5x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedLagging
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_feed_reconnects_total{job="tickgate",instance="a"}', values: 0+1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedReconnecting
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate }
            exp_annotations: { summary: 'The connection to Databento keeps failing.' }
  - input_series:
      - { series: 'tickgate_feed_reconnects_total{job="tickgate",instance="a"}', values: 0 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedReconnecting
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_feed_records_total{job="tickgate",instance="a"}', values: 108x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedSilent
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate }
            exp_annotations: { summary: 'Databento has sent nothing, not even a heartbeat.' }
  - input_series:
      - { series: 'tickgate_feed_records_total{job="tickgate",instance="a"}', values: 0+12x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateFeedSilent
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_exchange_mismatch{job="tickgate",instance="a",product="EMD",kind="band"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateExchangeMismatch
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate, product: EMD, kind: band }
            exp_annotations: { summary: "The exchange's band for EMD is not the gateway's." }
  - input_series:
      - {
          series: 'tickgate_exchange_mismatch{job="tickgate",instance="a",product="EMD",kind="band"}',
          values: 1x5 stale,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateExchangeMismatch
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_venue_up{job="tickgate",instance="a"}', values: 0x20 }
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="OPEN"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateVenueDown
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'The venue is down or behind during a session, so orders are rejected.' }
  - input_series:
      - { series: 'tickgate_venue_up{job="tickgate",instance="a"}', values: 1x20 }
      - {
          series: 'tickgate_instrument_status{job="tickgate",instance="a",product="EMD",symbol="EMDH7",status="OPEN"}',
          values: 1x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateVenueDown
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_reference_missing{job="tickgate",instance="a",product="EMD"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateReferenceMissing
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate, product: EMD }
            exp_annotations: { summary: 'EMD has no reference price, so its orders are rejected.' }
  - input_series:
      - { series: 'tickgate_reference_missing{job="tickgate",instance="a",product="EMD"}', values: 0x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateReferenceMissing
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_next_reference_missing{job="tickgate",instance="a",product="EMD"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateNextReferenceMissing
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate, product: EMD }
            exp_annotations: { summary: 'EMD has no reference price for the next session.' }
  - input_series:
      - { series: 'tickgate_next_reference_missing{job="tickgate",instance="a",product="EMD"}', values: 0x9 1x10 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateNextReferenceMissing
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="0.000025"}', values: 0x20 }
      - {
          series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="0.0001"}',
          values: 0+600x20,
        }
      - { series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="+Inf"}', values: 0+600x20 }
      - { series: 'tickgate_decision_duration_seconds_count{job="tickgate",instance="a"}', values: 0+600x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSlowDecisions
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: 'The median decision takes over 25 microseconds.' }
  - input_series:
      - {
          series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="0.000025"}',
          values: 0+590x20,
        }
      - {
          series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="0.0001"}',
          values: 0+600x20,
        }
      - { series: 'tickgate_decision_duration_seconds_bucket{job="tickgate",instance="a",le="+Inf"}', values: 0+600x20 }
      - { series: 'tickgate_decision_duration_seconds_count{job="tickgate",instance="a"}', values: 0+600x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSlowDecisions
        exp_alerts: []
  - input_series:
      - {
          series: 'tickgate_limit_utilization_ratio{job="tickgate",instance="a",scope="account",name="ACME"}',
          values: 0.9x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateLimitNearlyUsed
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate, scope: account, name: ACME }
            exp_annotations: { summary: 'The account ACME has used 90% of a limit.' }
  - input_series:
      - {
          series: 'tickgate_limit_utilization_ratio{job="tickgate",instance="a",scope="account",name="ACME"}',
          values: 0.89x20,
        }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateLimitNearlyUsed
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_journal_error{job="tickgate",instance="a"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateJournalError
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'The journal cannot be written, so orders are rejected.' }
  - input_series:
      - { series: 'tickgate_journal_error{job="tickgate",instance="a"}', values: 0x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateJournalError
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_switch_trips_total{job="tickgate",instance="a",cause="daily_loss"}', values: 1x11 2x8 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSwitchTripped
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate, cause: daily_loss }
            exp_annotations: { summary: 'The gateway has stopped an account or owner for daily_loss.' }
  - input_series:
      - { series: 'tickgate_switch_trips_total{job="tickgate",instance="a",cause="daily_loss"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSwitchTripped
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_switches{job="tickgate",instance="a",mode="kill"}', values: 0x14 1x5 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSwitchSet
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate, mode: kill }
            exp_annotations: { summary: 'A kill switch is set, and stays until an operator lifts it.' }
  - input_series:
      - { series: 'tickgate_switches{job="tickgate",instance="a",mode="kill"}', values: 1x9 0x10 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSwitchSet
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_unconfirmed_cancels{job="tickgate",instance="a"}', values: 3x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateCancelsUnconfirmed
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations: { summary: 'Orders are still working under a kill switch.' }
  - input_series:
      - { series: 'tickgate_unconfirmed_cancels{job="tickgate",instance="a"}', values: 3 0x19 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateCancelsUnconfirmed
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_unmatched_trades_total{job="tickgate",instance="a"}', values: 0 1x19 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateUnmatchedTrade
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations:
              { summary: 'The gateway and the broker have disagreed. Read the log, and compare orders and positions.' }
  - input_series:
      - { series: 'tickgate_unmatched_trades_total{job="tickgate",instance="a"}', values: 0x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateUnmatchedTrade
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_drop_copy_up{job="tickgate",instance="a"}', values: 0x20 }
      - { series: 'tickgate_instrument_status{job="tickgate",instance="a",status="OPEN"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateDropCopyDown
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, job: tickgate }
            exp_annotations:
              { summary: 'The drop copy is down during a session, so fills from elsewhere are not counted.' }
  - input_series:
      - { series: 'tickgate_drop_copy_up{job="tickgate",instance="a"}', values: 0x20 }
      - { series: 'tickgate_instrument_status{job="tickgate",instance="a",status="CLOSED"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateDropCopyDown
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_table_rows{job="tickgate",instance="a",table="orders"}', values: 81x20 }
      - { series: 'tickgate_table_capacity_rows{job="tickgate",instance="a",table="orders"}', values: 100x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateTableNearlyFull
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate, table: orders }
            exp_annotations: { summary: 'Raise capacity.orders: that table is over 80% full.' }
  - input_series:
      - { series: 'tickgate_table_rows{job="tickgate",instance="a",table="history"}', values: 100x20 }
      - { series: 'tickgate_table_capacity_rows{job="tickgate",instance="a",table="history"}', values: 100x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateTableNearlyFull
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_snapshots_total{job="tickgate",instance="a",outcome="failed"}', values: 0 1x19 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSnapshotFailed
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate, outcome: failed }
            exp_annotations: { summary: 'A snapshot failed, so the next restart will take longer.' }
  - input_series:
      - { series: 'tickgate_snapshots_total{job="tickgate",instance="a",outcome="written"}', values: 0 1x19 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSnapshotFailed
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_clock_steps_total{job="tickgate",instance="a"}', values: 0x9 1x10 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateClockStepped
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, job: tickgate }
            exp_annotations:
              { summary: 'The clock jumped. Check its synchronisation, as every band change hangs on it.' }
  - input_series:
      - { series: 'tickgate_clock_steps_total{job="tickgate",instance="a"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateClockStepped
        exp_alerts: []
  - input_series:
      - { series: 'tickgate_build_info{job="tickgate",instance="a",websocket="fallback"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSlowBuild
        exp_alerts:
          - exp_labels: { severity: info, instance: a }
            exp_annotations: { summary: 'The gateway is on the JavaScript WebSocket fallback.' }
  - input_series:
      - { series: 'tickgate_build_info{job="tickgate",instance="a",websocket="official"}', values: 1x20 }
    interval: 1m
    alert_rule_test:
      - eval_time: 15m
        alertname: TickgateSlowBuild
        exp_alerts: []
