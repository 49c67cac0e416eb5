# Generated from the models by `make contracts`.
asyncapi: 3.0.0
info:
  title: Gridtally
  version: 0.1.0
  description: An electricity market on Kafka. Send commands to the inbox, and read the other topics with isolation.level=read_committed.
    Each operation is one service writing or reading one topic. docs/integrating.md is the guide.
defaultContentType: application/json
channels:
  inbox:
    address: '{market}.inbox'
    description: 'The one topic that participants and operators write to. Services that write it: clock. Services
      that read it: registry.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CancelOrder:
        $ref: '#/components/messages/CancelOrder'
      HoldFcr:
        $ref: '#/components/messages/HoldFcr'
      ModifyOrder:
        $ref: '#/components/messages/ModifyOrder'
      OpenDays:
        $ref: '#/components/messages/OpenDays'
      PlaceOrder:
        $ref: '#/components/messages/PlaceOrder'
      RegisterGroup:
        $ref: '#/components/messages/RegisterGroup'
      RegisterMeter:
        $ref: '#/components/messages/RegisterMeter'
      ReplaceBid:
        $ref: '#/components/messages/ReplaceBid'
      ReportImbalance:
        $ref: '#/components/messages/ReportImbalance'
      RequestMfrr:
        $ref: '#/components/messages/RequestMfrr'
      SetRules:
        $ref: '#/components/messages/SetRules'
      SubmitBid:
        $ref: '#/components/messages/SubmitBid'
      SubmitReadings:
        $ref: '#/components/messages/SubmitReadings'
      SubmitSchedule:
        $ref: '#/components/messages/SubmitSchedule'
      Tick:
        $ref: '#/components/messages/Tick'
      WithdrawBid:
        $ref: '#/components/messages/WithdrawBid'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
          retention.ms: 2592000000
        bindingVersion: 0.5.0
  dead-letters:
    address: '{market}.dead-letters'
    description: 'Records that could not be taken, each with its cause. Services that write it: balancing, intraday,
      metering, registry, scheduling, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DeadLetter:
        $ref: '#/components/messages/DeadLetter'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
          retention.ms: 7776000000
        bindingVersion: 0.5.0
  registry.commands:
    address: '{market}.registry.commands'
    description: 'The commands of registry, stamped and numbered. Services that write it: registry.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      OpenDays:
        $ref: '#/components/messages/OpenDays'
      RegisterGroup:
        $ref: '#/components/messages/RegisterGroup'
      RegisterMeter:
        $ref: '#/components/messages/RegisterMeter'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      SetRules:
        $ref: '#/components/messages/SetRules'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  registry.answers:
    address: '{market}.registry.answers'
    description: 'One answer for each command that registry took. Services that write it: registry.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CommandAnswered:
        $ref: '#/components/messages/CommandAnswered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  registry.events:
    address: '{market}.registry.events'
    description: 'Events of registry. Services that write it: registry. Services that read it: balancing, scheduling,
      settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.commands:
    address: '{market}.intraday.commands'
    description: 'The commands of intraday, stamped and numbered. Services that write it: registry. Services that
      read it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CancelOrder:
        $ref: '#/components/messages/CancelOrder'
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      ModifyOrder:
        $ref: '#/components/messages/ModifyOrder'
      PlaceOrder:
        $ref: '#/components/messages/PlaceOrder'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.answers:
    address: '{market}.intraday.answers'
    description: 'One answer for each command that intraday took. Services that write it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CommandAnswered:
        $ref: '#/components/messages/CommandAnswered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.events:
    address: '{market}.intraday.events'
    description: 'Events of intraday. Services that write it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      OrderModified:
        $ref: '#/components/messages/OrderModified'
      OrderPlaced:
        $ref: '#/components/messages/OrderPlaced'
      OrderRemoved:
        $ref: '#/components/messages/OrderRemoved'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.trades:
    address: '{market}.intraday.trades'
    description: 'Events of intraday. Services that write it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      Tick:
        $ref: '#/components/messages/Tick'
      TradeExecuted:
        $ref: '#/components/messages/TradeExecuted'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.public:
    address: '{market}.intraday.public'
    description: 'Events of intraday. Services that write it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ContractClosed:
        $ref: '#/components/messages/ContractClosed'
      DepthPublished:
        $ref: '#/components/messages/DepthPublished'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  intraday.results:
    address: '{market}.intraday.results'
    description: 'Events of intraday. Services that write it: intraday. Services that read it: balancing, scheduling,
      settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      Tick:
        $ref: '#/components/messages/Tick'
      TradingClosed:
        $ref: '#/components/messages/TradingClosed'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  scheduling.commands:
    address: '{market}.scheduling.commands'
    description: 'The commands of scheduling, stamped and numbered. Services that write it: registry. Services that
      read it: scheduling. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SubmitSchedule:
        $ref: '#/components/messages/SubmitSchedule'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  scheduling.answers:
    address: '{market}.scheduling.answers'
    description: 'One answer for each command that scheduling took. Services that write it: scheduling. It has as
      many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CommandAnswered:
        $ref: '#/components/messages/CommandAnswered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  scheduling.events:
    address: '{market}.scheduling.events'
    description: 'Events of scheduling. Services that write it: scheduling. Services that read it: scheduling. It
      has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DealMatched:
        $ref: '#/components/messages/DealMatched'
      ScheduleAccepted:
        $ref: '#/components/messages/ScheduleAccepted'
      ScheduleConfirmed:
        $ref: '#/components/messages/ScheduleConfirmed'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  scheduling.notices:
    address: '{market}.scheduling.notices'
    description: 'Events of scheduling. Services that write it: scheduling. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      NoticeIssued:
        $ref: '#/components/messages/NoticeIssued'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  scheduling.results:
    address: '{market}.scheduling.results'
    description: 'Events of scheduling. Services that write it: scheduling. Services that read it: settlement. It
      has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  reconciliation.notices:
    address: '{market}.reconciliation.notices'
    description: 'Events of reconciliation. Services that write it: scheduling.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      NoticeIssued:
        $ref: '#/components/messages/NoticeIssued'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.commands:
    address: '{market}.balancing.commands'
    description: 'The commands of balancing, stamped and numbered. Services that write it: registry. Services that
      read it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      HoldFcr:
        $ref: '#/components/messages/HoldFcr'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      ReplaceBid:
        $ref: '#/components/messages/ReplaceBid'
      ReportImbalance:
        $ref: '#/components/messages/ReportImbalance'
      RequestMfrr:
        $ref: '#/components/messages/RequestMfrr'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SubmitBid:
        $ref: '#/components/messages/SubmitBid'
      Tick:
        $ref: '#/components/messages/Tick'
      WithdrawBid:
        $ref: '#/components/messages/WithdrawBid'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.answers:
    address: '{market}.balancing.answers'
    description: 'One answer for each command that balancing took. Services that write it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CommandAnswered:
        $ref: '#/components/messages/CommandAnswered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.events:
    address: '{market}.balancing.events'
    description: 'Events of balancing. Services that write it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      BidsActivated:
        $ref: '#/components/messages/BidsActivated'
      FcrShared:
        $ref: '#/components/messages/FcrShared'
      MeasurementLapsed:
        $ref: '#/components/messages/MeasurementLapsed'
      MeritOrderClosed:
        $ref: '#/components/messages/MeritOrderClosed'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.public:
    address: '{market}.balancing.public'
    description: 'Events of balancing. Services that write it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MfrrDecided:
        $ref: '#/components/messages/MfrrDecided'
      ReservesDelivered:
        $ref: '#/components/messages/ReservesDelivered'
      SetpointChanged:
        $ref: '#/components/messages/SetpointChanged'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.results:
    address: '{market}.balancing.results'
    description: 'Events of balancing. Services that write it: balancing. Services that read it: balancing, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ActivationsClosed:
        $ref: '#/components/messages/ActivationsClosed'
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  pricing.results:
    address: '{market}.pricing.results'
    description: 'Events of pricing. Services that write it: balancing. Services that read it: settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ImbalancePriceSet:
        $ref: '#/components/messages/ImbalancePriceSet'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  metering.commands:
    address: '{market}.metering.commands'
    description: 'The commands of metering, stamped and numbered. Services that write it: registry. Services that
      read it: metering. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SubmitReadings:
        $ref: '#/components/messages/SubmitReadings'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  metering.answers:
    address: '{market}.metering.answers'
    description: 'One answer for each command that metering took. Services that write it: metering. It has as many
      partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CommandAnswered:
        $ref: '#/components/messages/CommandAnswered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  metering.events:
    address: '{market}.metering.events'
    description: 'Events of metering. Services that write it: metering. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ReadingsRecorded:
        $ref: '#/components/messages/ReadingsRecorded'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  metering.results:
    address: '{market}.metering.results'
    description: 'Events of metering. Services that write it: metering. Services that read it: settlement. It has
      as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MetersExpected:
        $ref: '#/components/messages/MetersExpected'
      PeriodMetered:
        $ref: '#/components/messages/PeriodMetered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  settlement.events:
    address: '{market}.settlement.events'
    description: 'Events of settlement. Services that write it: settlement. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      PeriodSettled:
        $ref: '#/components/messages/PeriodSettled'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  settlement.invoices:
    address: '{market}.settlement.invoices'
    description: 'Events of settlement. Services that write it: settlement. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      InvoicesIssued:
        $ref: '#/components/messages/InvoicesIssued'
      LedgerPosted:
        $ref: '#/components/messages/LedgerPosted'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  registry.state:
    address: '{market}.registry.state'
    description: 'The checkpoints and snapshots of registry. Their form is no part of the contract. Services that
      write it: registry. Services that read it: registry.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  intraday.state:
    address: '{market}.intraday.state'
    description: 'The checkpoints and snapshots of intraday. Their form is no part of the contract. Services that
      write it: intraday. Services that read it: intraday.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  scheduling.state:
    address: '{market}.scheduling.state'
    description: 'The checkpoints and snapshots of scheduling. Their form is no part of the contract. Services that
      write it: scheduling. Services that read it: scheduling. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  reconciliation.state:
    address: '{market}.reconciliation.state'
    description: 'The checkpoints and snapshots of reconciliation. Their form is no part of the contract. Services
      that write it: scheduling. Services that read it: scheduling.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  balancing.state:
    address: '{market}.balancing.state'
    description: 'The checkpoints and snapshots of balancing. Their form is no part of the contract. Services that
      write it: balancing. Services that read it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  pricing.state:
    address: '{market}.pricing.state'
    description: 'The checkpoints and snapshots of pricing. Their form is no part of the contract. Services that
      write it: balancing. Services that read it: balancing.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  metering.state:
    address: '{market}.metering.state'
    description: 'The checkpoints and snapshots of metering. Their form is no part of the contract. Services that
      write it: metering. Services that read it: metering. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
  settlement.state:
    address: '{market}.settlement.state'
    description: 'The checkpoints and snapshots of settlement. Their form is no part of the contract. Services that
      write it: settlement. Services that read it: settlement. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages: {}
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - compact
        bindingVersion: 0.5.0
operations:
  clock.send.inbox:
    action: send
    channel:
      $ref: '#/channels/inbox'
  registry.receive.inbox:
    action: receive
    channel:
      $ref: '#/channels/inbox'
  balancing.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  intraday.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  metering.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  registry.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  scheduling.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  settlement.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  registry.send.registry.commands:
    action: send
    channel:
      $ref: '#/channels/registry.commands'
  registry.send.registry.answers:
    action: send
    channel:
      $ref: '#/channels/registry.answers'
  registry.send.registry.events:
    action: send
    channel:
      $ref: '#/channels/registry.events'
  balancing.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  scheduling.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  settlement.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  registry.send.intraday.commands:
    action: send
    channel:
      $ref: '#/channels/intraday.commands'
  intraday.receive.intraday.commands:
    action: receive
    channel:
      $ref: '#/channels/intraday.commands'
  intraday.send.intraday.answers:
    action: send
    channel:
      $ref: '#/channels/intraday.answers'
  intraday.send.intraday.events:
    action: send
    channel:
      $ref: '#/channels/intraday.events'
  intraday.send.intraday.trades:
    action: send
    channel:
      $ref: '#/channels/intraday.trades'
  intraday.send.intraday.public:
    action: send
    channel:
      $ref: '#/channels/intraday.public'
  intraday.send.intraday.results:
    action: send
    channel:
      $ref: '#/channels/intraday.results'
  balancing.receive.intraday.results:
    action: receive
    channel:
      $ref: '#/channels/intraday.results'
  scheduling.receive.intraday.results:
    action: receive
    channel:
      $ref: '#/channels/intraday.results'
  settlement.receive.intraday.results:
    action: receive
    channel:
      $ref: '#/channels/intraday.results'
  registry.send.scheduling.commands:
    action: send
    channel:
      $ref: '#/channels/scheduling.commands'
  scheduling.receive.scheduling.commands:
    action: receive
    channel:
      $ref: '#/channels/scheduling.commands'
  scheduling.send.scheduling.answers:
    action: send
    channel:
      $ref: '#/channels/scheduling.answers'
  scheduling.send.scheduling.events:
    action: send
    channel:
      $ref: '#/channels/scheduling.events'
  scheduling.receive.scheduling.events:
    action: receive
    channel:
      $ref: '#/channels/scheduling.events'
  scheduling.send.scheduling.notices:
    action: send
    channel:
      $ref: '#/channels/scheduling.notices'
  scheduling.send.scheduling.results:
    action: send
    channel:
      $ref: '#/channels/scheduling.results'
  settlement.receive.scheduling.results:
    action: receive
    channel:
      $ref: '#/channels/scheduling.results'
  scheduling.send.reconciliation.notices:
    action: send
    channel:
      $ref: '#/channels/reconciliation.notices'
  registry.send.balancing.commands:
    action: send
    channel:
      $ref: '#/channels/balancing.commands'
  balancing.receive.balancing.commands:
    action: receive
    channel:
      $ref: '#/channels/balancing.commands'
  balancing.send.balancing.answers:
    action: send
    channel:
      $ref: '#/channels/balancing.answers'
  balancing.send.balancing.events:
    action: send
    channel:
      $ref: '#/channels/balancing.events'
  balancing.send.balancing.public:
    action: send
    channel:
      $ref: '#/channels/balancing.public'
  balancing.send.balancing.results:
    action: send
    channel:
      $ref: '#/channels/balancing.results'
  balancing.receive.balancing.results:
    action: receive
    channel:
      $ref: '#/channels/balancing.results'
  settlement.receive.balancing.results:
    action: receive
    channel:
      $ref: '#/channels/balancing.results'
  balancing.send.pricing.results:
    action: send
    channel:
      $ref: '#/channels/pricing.results'
  settlement.receive.pricing.results:
    action: receive
    channel:
      $ref: '#/channels/pricing.results'
  registry.send.metering.commands:
    action: send
    channel:
      $ref: '#/channels/metering.commands'
  metering.receive.metering.commands:
    action: receive
    channel:
      $ref: '#/channels/metering.commands'
  metering.send.metering.answers:
    action: send
    channel:
      $ref: '#/channels/metering.answers'
  metering.send.metering.events:
    action: send
    channel:
      $ref: '#/channels/metering.events'
  metering.send.metering.results:
    action: send
    channel:
      $ref: '#/channels/metering.results'
  settlement.receive.metering.results:
    action: receive
    channel:
      $ref: '#/channels/metering.results'
  settlement.send.settlement.events:
    action: send
    channel:
      $ref: '#/channels/settlement.events'
  settlement.send.settlement.invoices:
    action: send
    channel:
      $ref: '#/channels/settlement.invoices'
  registry.send.registry.state:
    action: send
    channel:
      $ref: '#/channels/registry.state'
  registry.receive.registry.state:
    action: receive
    channel:
      $ref: '#/channels/registry.state'
  intraday.send.intraday.state:
    action: send
    channel:
      $ref: '#/channels/intraday.state'
  intraday.receive.intraday.state:
    action: receive
    channel:
      $ref: '#/channels/intraday.state'
  scheduling.send.scheduling.state:
    action: send
    channel:
      $ref: '#/channels/scheduling.state'
  scheduling.receive.scheduling.state:
    action: receive
    channel:
      $ref: '#/channels/scheduling.state'
  scheduling.send.reconciliation.state:
    action: send
    channel:
      $ref: '#/channels/reconciliation.state'
  scheduling.receive.reconciliation.state:
    action: receive
    channel:
      $ref: '#/channels/reconciliation.state'
  balancing.send.balancing.state:
    action: send
    channel:
      $ref: '#/channels/balancing.state'
  balancing.receive.balancing.state:
    action: receive
    channel:
      $ref: '#/channels/balancing.state'
  balancing.send.pricing.state:
    action: send
    channel:
      $ref: '#/channels/pricing.state'
  balancing.receive.pricing.state:
    action: receive
    channel:
      $ref: '#/channels/pricing.state'
  metering.send.metering.state:
    action: send
    channel:
      $ref: '#/channels/metering.state'
  metering.receive.metering.state:
    action: receive
    channel:
      $ref: '#/channels/metering.state'
  settlement.send.settlement.state:
    action: send
    channel:
      $ref: '#/channels/settlement.state'
  settlement.receive.settlement.state:
    action: receive
    channel:
      $ref: '#/channels/settlement.state'
components:
  parameters:
    market:
      description: The market's name.
      default: gridtally
  messages:
    ActivationsClosed:
      name: ActivationsClosed
      summary: A period is over, and its activations are final.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ActivationsClosed.json
    BidsActivated:
      name: BidsActivated
      summary: Every bid that was taken in a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BidsActivated.json
    CancelOrder:
      name: CancelOrder
      summary: Takes a resting order off the book.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CancelOrder.json
    CommandAnswered:
      name: CommandAnswered
      summary: The outcome of the command whose id is `cause`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CommandAnswered.json
    ContractClosed:
      name: ContractClosed
      summary: The candle and mean prices of a contract that has traded. Self-trades are left out.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ContractClosed.json
    DaysOpened:
      name: DaysOpened
      summary: The market runs these delivery days.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DaysOpened.json
    DeadLetter:
      name: DeadLetter
      summary: A record that is no message that its topic takes. The original stays where it was sent.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DeadLetter.json
    DealMatched:
      name: DealMatched
      summary: What one group sells to another, in each period of the day. It replaces the last such event.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DealMatched.json
    DepthPublished:
      name: DepthPublished
      summary: A book's best price levels as (price_cents, power_kw), the best first.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DepthPublished.json
    EnergyBooked:
      name: EnergyBooked
      summary: Adds to groups' positions in one period, and to what they are paid for that energy.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/EnergyBooked.json
    FcrShared:
      name: FcrShared
      summary: One holder's part of a period's delivered FCR, with one value for each cycle.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/FcrShared.json
    GroupRegistered:
      name: GroupRegistered
      summary: A group may take part.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GroupRegistered.json
    HoldFcr:
      name: HoldFcr
      summary: Sets the FCR capacity that a group holds in one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/HoldFcr.json
    ImbalancePriceSet:
      name: ImbalancePriceSet
      summary: A period's imbalance price, with how it came about.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ImbalancePriceSet.json
    InvoicesIssued:
      name: InvoicesIssued
      summary: 'One run''s invoice lines for the groups of a partition: what has changed since the run before.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/InvoicesIssued.json
    LedgerPosted:
      name: LedgerPosted
      summary: One run's entries. Each moves its amount from one account to another.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/LedgerPosted.json
    MeasurementLapsed:
      name: MeasurementLapsed
      summary: 'An alarm: an area''s last measurement is too old, and the area counts as zero.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MeasurementLapsed.json
    MeritOrderClosed:
      name: MeritOrderClosed
      summary: One product's bids for a period and direction, in the order in which they are taken.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MeritOrderClosed.json
    MeterRegistered:
      name: MeterRegistered
      summary: A meter belongs to a group, and no longer to any other.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MeterRegistered.json
    MetersExpected:
      name: MetersExpected
      summary: How many meters must be read for a line of these groups to be complete, on one day.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MetersExpected.json
    MfrrDecided:
      name: MfrrDecided
      summary: The signed mFRR for the whole of a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MfrrDecided.json
    ModifyOrder:
      name: ModifyOrder
      summary: Gives a resting order a price and a new remaining quantity.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ModifyOrder.json
    NoticeIssued:
      name: NoticeIssued
      summary: Tells a group of something in its schedule that needs a look.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NoticeIssued.json
    OpenDays:
      name: OpenDays
      summary: Makes the market run a range of delivery days.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OpenDays.json
    OrderModified:
      name: OrderModified
      summary: An order has a new price and remaining quantity. Any trades follow.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderModified.json
    OrderPlaced:
      name: OrderPlaced
      summary: An order was accepted. Any trades follow.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderPlaced.json
    OrderRemoved:
      name: OrderRemoved
      summary: An order ended with `power_kw` untraded.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderRemoved.json
    PeriodMetered:
      name: PeriodMetered
      summary: The new totals of the groups whose readings changed.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PeriodMetered.json
    PeriodSettled:
      name: PeriodSettled
      summary: Groups' lines for one period. Each replaces the group's earlier line.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PeriodSettled.json
    PlaceOrder:
      name: PlaceOrder
      summary: A limit order in the contract of `minutes` from `start`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlaceOrder.json
    ReadingsRecorded:
      name: ReadingsRecorded
      summary: Readings that now stand, each in place of any earlier one of its meter and direction.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReadingsRecorded.json
    RegisterGroup:
      name: RegisterGroup
      summary: Admits a balancing group in one control area.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegisterGroup.json
    RegisterMeter:
      name: RegisterMeter
      summary: From today, the group's lines are incomplete while this meter lacks a reading.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegisterMeter.json
    RepeatCommand:
      name: RepeatCommand
      summary: Stands in the log for a command whose id was seen before, and fetches the first answer.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RepeatCommand.json
    ReplaceBid:
      name: ReplaceBid
      summary: Gives a bid a new price and quantity. Among equal prices it then counts as the latest.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReplaceBid.json
    ReportImbalance:
      name: ReportImbalance
      summary: A control area's measured imbalance before balancing, as of this command's stamp.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReportImbalance.json
    RequestMfrr:
      name: RequestMfrr
      summary: The operator's own mFRR decision for a period, in place of the automatic one.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RequestMfrr.json
    ReservesDelivered:
      name: ReservesDelivered
      summary: A period's signed curves, with one value for each cycle.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReservesDelivered.json
    RulesSet:
      name: RulesSet
      summary: A rulebook holds from `first_day`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RulesSet.json
    ScheduleAccepted:
      name: ScheduleAccepted
      summary: This version now stands for the group's day.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ScheduleAccepted.json
    ScheduleConfirmed:
      name: ScheduleConfirmed
      summary: A group's deals as they are matched, at the day-ahead deadline or finally.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ScheduleConfirmed.json
    SetRules:
      name: SetRules
      summary: Lays down the rulebook for all delivery days from `first_day`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetRules.json
    SetpointChanged:
      name: SetpointChanged
      summary: The signed aFRR setpoint, from the cycle that begins at `cycle` until the next such event.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetpointChanged.json
    SubmitBid:
      name: SubmitBid
      summary: Offers balancing energy for one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitBid.json
    SubmitReadings:
      name: SubmitReadings
      summary: Readings of one period. Each row is accepted or refused on its own, in order.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitReadings.json
    SubmitSchedule:
      name: SubmitSchedule
      summary: A group's whole plan for one delivery day. What it leaves out is zero.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitSchedule.json
    Tick:
      name: Tick
      summary: 'Market time has reached `at`: nothing placed before this message will follow it in its partition.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/Tick.json
    TradeExecuted:
      name: TradeExecuted
      summary: Two orders met, at the price of the one that was resting.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TradeExecuted.json
    TradingClosed:
      name: TradingClosed
      summary: No contract that holds this period trades any more, so its index is final.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TradingClosed.json
    WithdrawBid:
      name: WithdrawBid
      summary: Takes a bid back before its gate.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawBid.json
