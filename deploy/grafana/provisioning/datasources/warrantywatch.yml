# The dashboards refer to these uids.
apiVersion: 1
datasources:
  - name: warrantywatch views
    uid: warrantywatch-sql
    type: grafana-postgresql-datasource
    url: postgres:5432
    user: warrantywatch_reader
    jsonData:
      database: warrantywatch
      sslmode: disable
      postgresVersion: 1500
      maxOpenConns: 10
    secureJsonData:
      password: $WARRANTYWATCH_READER_PASSWORD
  - name: warrantywatch metrics
    uid: warrantywatch-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    jsonData:
      timeInterval: 15s
