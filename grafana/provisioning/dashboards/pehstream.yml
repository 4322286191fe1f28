apiVersion: 1

providers:
  - name: PehStream
    folder: PehStream
    type: file
    options:
      path: /etc/grafana/dashboards
