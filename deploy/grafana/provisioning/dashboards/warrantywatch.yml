apiVersion: 1
providers:
  - name: warrantywatch
    folder: Warranty
    type: file
    options:
      path: /etc/grafana/dashboards
