global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: tickgate
    # With listen.tls, add `scheme: https` and a tls_config.
    static_configs:
      - targets: ['127.0.0.1:9401']
