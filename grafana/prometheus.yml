global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: pehstream
    static_configs:
      - targets: ["127.0.0.1:9464"]

  # pehstream fit --follow
  - job_name: pehstream-fit
    static_configs:
      - targets: ["127.0.0.1:9465"]
