resources: [../../worker]
components: [../../postgres]
nameSuffix: -reporting
labels:
  - pairs: {app.kubernetes.io/component: reporting}
    includeSelectors: true
