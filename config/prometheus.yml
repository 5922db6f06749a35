# A Prometheus configuration for one Sediment connector. docs/monitoring.md explains it.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - prometheus-alerts.yml

scrape_configs:
  # One job for each connector. The alerts and the dashboard expect job names that start with "sediment".
  - job_name: sediment-graph
    # With query.token:
    # authorization:
    #   credentials_file: /etc/prometheus/graph.token
    # With query.tls.keystore:
    # scheme: https
    # tls_config:
    #   ca_file: /etc/prometheus/graph.pem
    static_configs:
      # The query port of each worker that runs a task of this connector.
      - targets: ["127.0.0.1:8484"]
