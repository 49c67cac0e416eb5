resources: [../../worker]
nameSuffix: -balancing
labels:
  - pairs: {app.kubernetes.io/component: balancing}
    includeSelectors: true
