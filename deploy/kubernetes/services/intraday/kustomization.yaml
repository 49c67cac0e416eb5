resources: [../../worker]
nameSuffix: -intraday
labels:
  - pairs: {app.kubernetes.io/component: intraday}
    includeSelectors: true
