resources: [../../worker, service.yaml]
components: [../../postgres]
nameSuffix: -gateway
labels:
  - pairs: {app.kubernetes.io/component: gateway}
    includeSelectors: true
