apiVersion: 1
providers:
  - name: Chipstream
    type: file
    options:
      path: /etc/grafana/dashboards
