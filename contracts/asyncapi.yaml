# Generated from the models by `make contracts`.
asyncapi: 3.0.0
info:
  title: Gridtally
  version: 0.2.0
  description: An electricity market on Kafka. Send commands to the inbox, and read the other topics with isolation.level=read_committed.
    Each operation is one service writing or reading one topic. docs/integrating.md is the guide.
defaultContentType: application/json
channels:
  inbox:
    address: '{market}.inbox'
    description: 'The one topic that participants and operators write to. Services that write it: clock, gateway.
      Services that read it: registry.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ActivateOrder:
        $ref: '#/components/messages/ActivateOrder'
      AssignBusLoad:
        $ref: '#/components/messages/AssignBusLoad'
      BidDemandCurve:
        $ref: '#/components/messages/BidDemandCurve'
      BidResponseReserve:
        $ref: '#/components/messages/BidResponseReserve'
      CallResponse:
        $ref: '#/components/messages/CallResponse'
      CancelAllOrders:
        $ref: '#/components/messages/CancelAllOrders'
      CancelOrder:
        $ref: '#/components/messages/CancelOrder'
      ConfirmBilateralDeal:
        $ref: '#/components/messages/ConfirmBilateralDeal'
      DecideTariff:
        $ref: '#/components/messages/DecideTariff'
      DeclareNodalContract:
        $ref: '#/components/messages/DeclareNodalContract'
      DescribeUnit:
        $ref: '#/components/messages/DescribeUnit'
      ForecastGridLoad:
        $ref: '#/components/messages/ForecastGridLoad'
      HibernateOrder:
        $ref: '#/components/messages/HibernateOrder'
      HoldFcr:
        $ref: '#/components/messages/HoldFcr'
      JoinPool:
        $ref: '#/components/messages/JoinPool'
      LimitInterface:
        $ref: '#/components/messages/LimitInterface'
      ModifyOrder:
        $ref: '#/components/messages/ModifyOrder'
      OfferRegulation:
        $ref: '#/components/messages/OfferRegulation'
      OfferResponse:
        $ref: '#/components/messages/OfferResponse'
      OfferUnitOutput:
        $ref: '#/components/messages/OfferUnitOutput'
      OpenAuction:
        $ref: '#/components/messages/OpenAuction'
      OpenDays:
        $ref: '#/components/messages/OpenDays'
      OpenResponseAuction:
        $ref: '#/components/messages/OpenResponseAuction'
      OrderRedispatch:
        $ref: '#/components/messages/OrderRedispatch'
      PlaceBasket:
        $ref: '#/components/messages/PlaceBasket'
      PlaceOrder:
        $ref: '#/components/messages/PlaceOrder'
      PlanUnitOutput:
        $ref: '#/components/messages/PlanUnitOutput'
      PoolPlant:
        $ref: '#/components/messages/PoolPlant'
      PostListing:
        $ref: '#/components/messages/PostListing'
      PriceLine:
        $ref: '#/components/messages/PriceLine'
      ProposeTariff:
        $ref: '#/components/messages/ProposeTariff'
      QualifyResource:
        $ref: '#/components/messages/QualifyResource'
      RecordContract:
        $ref: '#/components/messages/RecordContract'
      RegisterGroup:
        $ref: '#/components/messages/RegisterGroup'
      RegisterMember:
        $ref: '#/components/messages/RegisterMember'
      RegisterMeter:
        $ref: '#/components/messages/RegisterMeter'
      ReplaceAuctionBid:
        $ref: '#/components/messages/ReplaceAuctionBid'
      ReplaceBid:
        $ref: '#/components/messages/ReplaceBid'
      ReportAreaEnergy:
        $ref: '#/components/messages/ReportAreaEnergy'
      ReportGridLoad:
        $ref: '#/components/messages/ReportGridLoad'
      ReportImbalance:
        $ref: '#/components/messages/ReportImbalance'
      ReportWeather:
        $ref: '#/components/messages/ReportWeather'
      RequestMfrr:
        $ref: '#/components/messages/RequestMfrr'
      RequireNodalReserve:
        $ref: '#/components/messages/RequireNodalReserve'
      SetBaseVolume:
        $ref: '#/components/messages/SetBaseVolume'
      SetCapacityDemand:
        $ref: '#/components/messages/SetCapacityDemand'
      SetDeliveryCurve:
        $ref: '#/components/messages/SetDeliveryCurve'
      SetNetwork:
        $ref: '#/components/messages/SetNetwork'
      SetResponseMember:
        $ref: '#/components/messages/SetResponseMember'
      SetRules:
        $ref: '#/components/messages/SetRules'
      SignResponseContract:
        $ref: '#/components/messages/SignResponseContract'
      SizeCapacityDemand:
        $ref: '#/components/messages/SizeCapacityDemand'
      SubmitAuctionBid:
        $ref: '#/components/messages/SubmitAuctionBid'
      SubmitBid:
        $ref: '#/components/messages/SubmitBid'
      SubmitCapacityBid:
        $ref: '#/components/messages/SubmitCapacityBid'
      SubmitMemberPlans:
        $ref: '#/components/messages/SubmitMemberPlans'
      SubmitReadings:
        $ref: '#/components/messages/SubmitReadings'
      SubmitSchedule:
        $ref: '#/components/messages/SubmitSchedule'
      TakeListing:
        $ref: '#/components/messages/TakeListing'
      Tick:
        $ref: '#/components/messages/Tick'
      TransferContract:
        $ref: '#/components/messages/TransferContract'
      WatchMeter:
        $ref: '#/components/messages/WatchMeter'
      WithdrawAuctionBid:
        $ref: '#/components/messages/WithdrawAuctionBid'
      WithdrawBid:
        $ref: '#/components/messages/WithdrawBid'
      WithdrawBilateralDeal:
        $ref: '#/components/messages/WithdrawBilateralDeal'
      WithdrawCapacityBid:
        $ref: '#/components/messages/WithdrawCapacityBid'
      WithdrawListing:
        $ref: '#/components/messages/WithdrawListing'
      WithdrawResponseOffer:
        $ref: '#/components/messages/WithdrawResponseOffer'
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
    description: 'Records that could not be taken, each with its cause. Services that write it: auction, balancing,
      flexibility, forward, grid, intraday, metering, registry, scheduling, settlement.'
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
    description: 'The commands of registry, stamped and numbered. Services that write it: registry. Services that
      read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      OpenDays:
        $ref: '#/components/messages/OpenDays'
      PoolPlant:
        $ref: '#/components/messages/PoolPlant'
      RegisterGroup:
        $ref: '#/components/messages/RegisterGroup'
      RegisterMember:
        $ref: '#/components/messages/RegisterMember'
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
    description: 'One answer for each command that registry took. Services that write it: registry. Services that
      read it: gateway, reporting.'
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
    description: 'Events of registry. Services that write it: registry. Services that read it: balancing, flexibility,
      forward, grid, marketdata, reporting, scheduling, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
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
      read it: intraday, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ActivateOrder:
        $ref: '#/components/messages/ActivateOrder'
      CancelAllOrders:
        $ref: '#/components/messages/CancelAllOrders'
      CancelOrder:
        $ref: '#/components/messages/CancelOrder'
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      HibernateOrder:
        $ref: '#/components/messages/HibernateOrder'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      ModifyOrder:
        $ref: '#/components/messages/ModifyOrder'
      PlaceBasket:
        $ref: '#/components/messages/PlaceBasket'
      PlaceOrder:
        $ref: '#/components/messages/PlaceOrder'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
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
    description: 'One answer for each command that intraday took. Services that write it: intraday. Services that
      read it: gateway, reporting.'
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
    description: 'Events of intraday. Services that write it: intraday. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      IcebergRenewed:
        $ref: '#/components/messages/IcebergRenewed'
      OrderActivated:
        $ref: '#/components/messages/OrderActivated'
      OrderHibernated:
        $ref: '#/components/messages/OrderHibernated'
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
    description: 'Events of intraday. Services that write it: intraday. Services that read it: marketdata, reporting.'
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
    description: 'Events of intraday. Services that write it: intraday. Services that read it: reporting.'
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
    description: 'Events of intraday. Services that write it: intraday. Services that read it: balancing, reporting,
      scheduling, settlement.'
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
      read it: reporting, scheduling. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SubmitMemberPlans:
        $ref: '#/components/messages/SubmitMemberPlans'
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
    description: 'One answer for each command that scheduling took. Services that write it: scheduling. Services
      that read it: gateway, reporting. It has as many partitions as the market.'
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
    description: 'Events of scheduling. Services that write it: scheduling. Services that read it: reporting, scheduling.
      It has as many partitions as the market.'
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
    description: 'Events of scheduling. Services that write it: scheduling. Services that read it: reporting. It
      has as many partitions as the market.'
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
    description: 'Events of scheduling. Services that write it: scheduling. Services that read it: reporting, settlement.
      It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      MemberPlansAccepted:
        $ref: '#/components/messages/MemberPlansAccepted'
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
    description: 'Events of reconciliation. Services that write it: scheduling. Services that read it: reporting.'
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
      read it: balancing, reporting.'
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
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      ReplaceBid:
        $ref: '#/components/messages/ReplaceBid'
      ReportAreaEnergy:
        $ref: '#/components/messages/ReportAreaEnergy'
      ReportImbalance:
        $ref: '#/components/messages/ReportImbalance'
      RequestMfrr:
        $ref: '#/components/messages/RequestMfrr'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SetCapacityDemand:
        $ref: '#/components/messages/SetCapacityDemand'
      SizeCapacityDemand:
        $ref: '#/components/messages/SizeCapacityDemand'
      SubmitBid:
        $ref: '#/components/messages/SubmitBid'
      SubmitCapacityBid:
        $ref: '#/components/messages/SubmitCapacityBid'
      Tick:
        $ref: '#/components/messages/Tick'
      WithdrawBid:
        $ref: '#/components/messages/WithdrawBid'
      WithdrawCapacityBid:
        $ref: '#/components/messages/WithdrawCapacityBid'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  balancing.answers:
    address: '{market}.balancing.answers'
    description: 'One answer for each command that balancing took. Services that write it: balancing. Services that
      read it: gateway, reporting.'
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
    description: 'Events of balancing. Services that write it: balancing. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      BidsActivated:
        $ref: '#/components/messages/BidsActivated'
      CapacityAwarded:
        $ref: '#/components/messages/CapacityAwarded'
      EnergyBidsMissed:
        $ref: '#/components/messages/EnergyBidsMissed'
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
    description: 'Events of balancing. Services that write it: balancing. Services that read it: marketdata, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CapacityCleared:
        $ref: '#/components/messages/CapacityCleared'
      CapacityDemanded:
        $ref: '#/components/messages/CapacityDemanded'
      FcrDemandShared:
        $ref: '#/components/messages/FcrDemandShared'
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
    description: 'Events of balancing. Services that write it: balancing. Services that read it: balancing, reporting,
      settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ActivationsClosed:
        $ref: '#/components/messages/ActivationsClosed'
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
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
    description: 'Events of pricing. Services that write it: balancing. Services that read it: forward, reporting,
      settlement.'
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
      read it: metering, reporting. It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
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
    description: 'One answer for each command that metering took. Services that write it: metering. Services that
      read it: gateway, reporting. It has as many partitions as the market.'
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
    description: 'Events of metering. Services that write it: metering. Services that read it: flexibility, reporting,
      settlement. It has as many partitions as the market.'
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
    description: 'Events of metering. Services that write it: metering. Services that read it: flexibility, forward,
      reporting, settlement. It has as many partitions as the market.'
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
    description: 'Events of settlement. Services that write it: settlement. Services that read it: reporting, settlement.
      It has as many partitions as the market.'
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
    description: 'Events of settlement. Services that write it: settlement. Services that read it: reporting. It
      has as many partitions as the market.'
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
  premiums.results:
    address: '{market}.premiums.results'
    description: 'Events of premiums. Services that write it: settlement. Services that read it: reporting, settlement.
      It has as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      PlantsSettled:
        $ref: '#/components/messages/PlantsSettled'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  members.events:
    address: '{market}.members.events'
    description: 'Events of members. Services that write it: settlement. Services that read it: reporting. It has
      as many partitions as the market.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MembersSettled:
        $ref: '#/components/messages/MembersSettled'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  auction.commands:
    address: '{market}.auction.commands'
    description: 'The commands of auction, stamped and numbered. Services that write it: registry. Services that
      read it: auction, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ConfirmBilateralDeal:
        $ref: '#/components/messages/ConfirmBilateralDeal'
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      OpenAuction:
        $ref: '#/components/messages/OpenAuction'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      PostListing:
        $ref: '#/components/messages/PostListing'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      ReplaceAuctionBid:
        $ref: '#/components/messages/ReplaceAuctionBid'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SubmitAuctionBid:
        $ref: '#/components/messages/SubmitAuctionBid'
      TakeListing:
        $ref: '#/components/messages/TakeListing'
      Tick:
        $ref: '#/components/messages/Tick'
      WithdrawAuctionBid:
        $ref: '#/components/messages/WithdrawAuctionBid'
      WithdrawBilateralDeal:
        $ref: '#/components/messages/WithdrawBilateralDeal'
      WithdrawListing:
        $ref: '#/components/messages/WithdrawListing'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  auction.answers:
    address: '{market}.auction.answers'
    description: 'One answer for each command that auction took. Services that write it: auction. Services that
      read it: gateway, reporting.'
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
  auction.events:
    address: '{market}.auction.events'
    description: 'Events of auction. Services that write it: auction. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      AmendmentInvited:
        $ref: '#/components/messages/AmendmentInvited'
      AuctionAwarded:
        $ref: '#/components/messages/AuctionAwarded'
      AuctionBidPlaced:
        $ref: '#/components/messages/AuctionBidPlaced'
      AuctionBidWithdrawn:
        $ref: '#/components/messages/AuctionBidWithdrawn'
      BilateralDealChanged:
        $ref: '#/components/messages/BilateralDealChanged'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  auction.public:
    address: '{market}.auction.public'
    description: 'Events of auction. Services that write it: auction. Services that read it: reporting, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      AuctionCleared:
        $ref: '#/components/messages/AuctionCleared'
      AuctionClosed:
        $ref: '#/components/messages/AuctionClosed'
      AuctionOpened:
        $ref: '#/components/messages/AuctionOpened'
      ListingChanged:
        $ref: '#/components/messages/ListingChanged'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  auction.results:
    address: '{market}.auction.results'
    description: 'Events of auction. Services that write it: auction. Services that read it: forward, reporting,
      scheduling, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      ForwardAwarded:
        $ref: '#/components/messages/ForwardAwarded'
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  grid.commands:
    address: '{market}.grid.commands'
    description: 'The commands of grid, stamped and numbered. Services that write it: registry. Services that read
      it: grid, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      AssignBusLoad:
        $ref: '#/components/messages/AssignBusLoad'
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      DeclareNodalContract:
        $ref: '#/components/messages/DeclareNodalContract'
      DescribeUnit:
        $ref: '#/components/messages/DescribeUnit'
      ForecastGridLoad:
        $ref: '#/components/messages/ForecastGridLoad'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      LimitInterface:
        $ref: '#/components/messages/LimitInterface'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      OfferUnitOutput:
        $ref: '#/components/messages/OfferUnitOutput'
      OrderRedispatch:
        $ref: '#/components/messages/OrderRedispatch'
      PlanUnitOutput:
        $ref: '#/components/messages/PlanUnitOutput'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      PriceLine:
        $ref: '#/components/messages/PriceLine'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      ReportGridLoad:
        $ref: '#/components/messages/ReportGridLoad'
      RequireNodalReserve:
        $ref: '#/components/messages/RequireNodalReserve'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SetNetwork:
        $ref: '#/components/messages/SetNetwork'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  grid.answers:
    address: '{market}.grid.answers'
    description: 'One answer for each command that grid took. Services that write it: grid. Services that read it:
      gateway, reporting.'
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
  grid.events:
    address: '{market}.grid.events'
    description: 'Events of grid. Services that write it: grid. Services that read it: grid, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      BusLoadAssigned:
        $ref: '#/components/messages/BusLoadAssigned'
      GridLoadGiven:
        $ref: '#/components/messages/GridLoadGiven'
      InterfaceLimited:
        $ref: '#/components/messages/InterfaceLimited'
      LinePriced:
        $ref: '#/components/messages/LinePriced'
      NetworkSet:
        $ref: '#/components/messages/NetworkSet'
      NodalContractDeclared:
        $ref: '#/components/messages/NodalContractDeclared'
      NodalReserveRequired:
        $ref: '#/components/messages/NodalReserveRequired'
      RedispatchOrdered:
        $ref: '#/components/messages/RedispatchOrdered'
      Tick:
        $ref: '#/components/messages/Tick'
      UnitDescribed:
        $ref: '#/components/messages/UnitDescribed'
      UnitOutputOffered:
        $ref: '#/components/messages/UnitOutputOffered'
      UnitOutputPlanned:
        $ref: '#/components/messages/UnitOutputPlanned'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  dispatch.public:
    address: '{market}.dispatch.public'
    description: 'Events of dispatch. Services that write it: grid. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CongestionFundStated:
        $ref: '#/components/messages/CongestionFundStated'
      FlowsComputed:
        $ref: '#/components/messages/FlowsComputed'
      NodalPricesSet:
        $ref: '#/components/messages/NodalPricesSet'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  dispatch.events:
    address: '{market}.dispatch.events'
    description: 'Events of dispatch. Services that write it: grid. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      CongestionApportioned:
        $ref: '#/components/messages/CongestionApportioned'
      FlowsTraced:
        $ref: '#/components/messages/FlowsTraced'
      GridLimitsBroken:
        $ref: '#/components/messages/GridLimitsBroken'
      NodalContractTraced:
        $ref: '#/components/messages/NodalContractTraced'
      RedispatchInstructed:
        $ref: '#/components/messages/RedispatchInstructed'
      Tick:
        $ref: '#/components/messages/Tick'
      UnitsDispatched:
        $ref: '#/components/messages/UnitsDispatched'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  dispatch.results:
    address: '{market}.dispatch.results'
    description: 'Events of dispatch. Services that write it: grid. Services that read it: flexibility, reporting,
      settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      ResponseCleared:
        $ref: '#/components/messages/ResponseCleared'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  contracts.commands:
    address: '{market}.contracts.commands'
    description: 'The commands of contracts, stamped and numbered. Services that write it: registry. Services that
      read it: forward, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      JoinPool:
        $ref: '#/components/messages/JoinPool'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      OfferRegulation:
        $ref: '#/components/messages/OfferRegulation'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      RecordContract:
        $ref: '#/components/messages/RecordContract'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SetBaseVolume:
        $ref: '#/components/messages/SetBaseVolume'
      SetDeliveryCurve:
        $ref: '#/components/messages/SetDeliveryCurve'
      Tick:
        $ref: '#/components/messages/Tick'
      TransferContract:
        $ref: '#/components/messages/TransferContract'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  contracts.answers:
    address: '{market}.contracts.answers'
    description: 'One answer for each command that contracts took. Services that write it: forward. Services that
      read it: gateway, reporting.'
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
  contracts.events:
    address: '{market}.contracts.events'
    description: 'Events of contracts. Services that write it: forward. Services that read it: forward, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      BaseVolumeSet:
        $ref: '#/components/messages/BaseVolumeSet'
      ContractRecorded:
        $ref: '#/components/messages/ContractRecorded'
      CurveRequested:
        $ref: '#/components/messages/CurveRequested'
      PoolJoined:
        $ref: '#/components/messages/PoolJoined'
      RegulationOffered:
        $ref: '#/components/messages/RegulationOffered'
      Tick:
        $ref: '#/components/messages/Tick'
      TransferRequested:
        $ref: '#/components/messages/TransferRequested'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  forward.results:
    address: '{market}.forward.results'
    description: 'Events of forward. Services that write it: forward. Services that read it: reporting, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ContractHeld:
        $ref: '#/components/messages/ContractHeld'
      DeviationsAssessed:
        $ref: '#/components/messages/DeviationsAssessed'
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      GenerationPlanned:
        $ref: '#/components/messages/GenerationPlanned'
      GeneratorsSettled:
        $ref: '#/components/messages/GeneratorsSettled'
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      RequestDeclined:
        $ref: '#/components/messages/RequestDeclined'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  flexibility.commands:
    address: '{market}.flexibility.commands'
    description: 'The commands of flexibility, stamped and numbered. Services that write it: registry. Services
      that read it: flexibility, reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      BidDemandCurve:
        $ref: '#/components/messages/BidDemandCurve'
      BidResponseReserve:
        $ref: '#/components/messages/BidResponseReserve'
      CallResponse:
        $ref: '#/components/messages/CallResponse'
      DaysOpened:
        $ref: '#/components/messages/DaysOpened'
      DecideTariff:
        $ref: '#/components/messages/DecideTariff'
      GroupRegistered:
        $ref: '#/components/messages/GroupRegistered'
      MemberRegistered:
        $ref: '#/components/messages/MemberRegistered'
      MeterRegistered:
        $ref: '#/components/messages/MeterRegistered'
      OfferResponse:
        $ref: '#/components/messages/OfferResponse'
      OpenResponseAuction:
        $ref: '#/components/messages/OpenResponseAuction'
      PlantPooled:
        $ref: '#/components/messages/PlantPooled'
      ProposeTariff:
        $ref: '#/components/messages/ProposeTariff'
      QualifyResource:
        $ref: '#/components/messages/QualifyResource'
      RepeatCommand:
        $ref: '#/components/messages/RepeatCommand'
      ReportWeather:
        $ref: '#/components/messages/ReportWeather'
      RulesSet:
        $ref: '#/components/messages/RulesSet'
      SetResponseMember:
        $ref: '#/components/messages/SetResponseMember'
      SignResponseContract:
        $ref: '#/components/messages/SignResponseContract'
      Tick:
        $ref: '#/components/messages/Tick'
      WatchMeter:
        $ref: '#/components/messages/WatchMeter'
      WithdrawResponseOffer:
        $ref: '#/components/messages/WithdrawResponseOffer'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  flexibility.answers:
    address: '{market}.flexibility.answers'
    description: 'One answer for each command that flexibility took. Services that write it: flexibility. Services
      that read it: gateway, reporting.'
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
  flexibility.events:
    address: '{market}.flexibility.events'
    description: 'Events of flexibility. Services that write it: flexibility. Services that read it: flexibility,
      reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MeterWatched:
        $ref: '#/components/messages/MeterWatched'
      ResourceQualified:
        $ref: '#/components/messages/ResourceQualified'
      ResponseCalled:
        $ref: '#/components/messages/ResponseCalled'
      ResponseContracted:
        $ref: '#/components/messages/ResponseContracted'
      ResponseMemberSet:
        $ref: '#/components/messages/ResponseMemberSet'
      TariffProposed:
        $ref: '#/components/messages/TariffProposed'
      TariffRejected:
        $ref: '#/components/messages/TariffRejected'
      Tick:
        $ref: '#/components/messages/Tick'
      WeatherReported:
        $ref: '#/components/messages/WeatherReported'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  flexibility.public:
    address: '{market}.flexibility.public'
    description: 'Events of flexibility. Services that write it: flexibility. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ResponseAuctionCleared:
        $ref: '#/components/messages/ResponseAuctionCleared'
      ResponseAuctionOpened:
        $ref: '#/components/messages/ResponseAuctionOpened'
      TariffApproved:
        $ref: '#/components/messages/TariffApproved'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  flexibility.results:
    address: '{market}.flexibility.results'
    description: 'Events of flexibility. Services that write it: flexibility. Services that read it: grid, reporting,
      settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      DemandCurveOffered:
        $ref: '#/components/messages/DemandCurveOffered'
      EnergyBooked:
        $ref: '#/components/messages/EnergyBooked'
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      ResponseReserveOffered:
        $ref: '#/components/messages/ResponseReserveOffered'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  response.events:
    address: '{market}.response.events'
    description: 'Events of response. Services that write it: flexibility. Services that read it: reporting.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      ResponseAssessed:
        $ref: '#/components/messages/ResponseAssessed'
      ResponseBenefitStated:
        $ref: '#/components/messages/ResponseBenefitStated'
      ResponseShared:
        $ref: '#/components/messages/ResponseShared'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
          - delete
        bindingVersion: 0.5.0
  response.results:
    address: '{market}.response.results'
    description: 'Events of response. Services that write it: flexibility. Services that read it: reporting, settlement.'
    parameters:
      market:
        $ref: '#/components/parameters/market'
    messages:
      MoneyBooked:
        $ref: '#/components/messages/MoneyBooked'
      Tick:
        $ref: '#/components/messages/Tick'
    bindings:
      kafka:
        partitions: 1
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
  auction.state:
    address: '{market}.auction.state'
    description: 'The checkpoints and snapshots of auction. Their form is no part of the contract. Services that
      write it: auction. Services that read it: auction.'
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
  premiums.state:
    address: '{market}.premiums.state'
    description: 'The checkpoints and snapshots of premiums. Their form is no part of the contract. Services that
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
  grid.state:
    address: '{market}.grid.state'
    description: 'The checkpoints and snapshots of grid. Their form is no part of the contract. Services that write
      it: grid. Services that read it: grid.'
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
  contracts.state:
    address: '{market}.contracts.state'
    description: 'The checkpoints and snapshots of contracts. Their form is no part of the contract. Services that
      write it: forward. Services that read it: forward.'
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
  forward.state:
    address: '{market}.forward.state'
    description: 'The checkpoints and snapshots of forward. Their form is no part of the contract. Services that
      write it: forward. Services that read it: forward.'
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
  flexibility.state:
    address: '{market}.flexibility.state'
    description: 'The checkpoints and snapshots of flexibility. Their form is no part of the contract. Services
      that write it: flexibility. Services that read it: flexibility.'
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
  dispatch.state:
    address: '{market}.dispatch.state'
    description: 'The checkpoints and snapshots of dispatch. Their form is no part of the contract. Services that
      write it: grid. Services that read it: grid.'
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
  response.state:
    address: '{market}.response.state'
    description: 'The checkpoints and snapshots of response. Their form is no part of the contract. Services that
      write it: flexibility. Services that read it: flexibility.'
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
  members.state:
    address: '{market}.members.state'
    description: 'The checkpoints and snapshots of members. Their form is no part of the contract. Services that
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
  marketdata.figures:
    address: '{market}.marketdata.figures'
    description: 'Candles, mean prices and the running balance, which the gateway serves. Services that write it:
      marketdata. Services that read it: gateway, marketdata.'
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
operations:
  clock.send.inbox:
    action: send
    channel:
      $ref: '#/channels/inbox'
  gateway.send.inbox:
    action: send
    channel:
      $ref: '#/channels/inbox'
  registry.receive.inbox:
    action: receive
    channel:
      $ref: '#/channels/inbox'
  auction.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  balancing.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  flexibility.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  forward.send.dead-letters:
    action: send
    channel:
      $ref: '#/channels/dead-letters'
  grid.send.dead-letters:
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
  reporting.receive.registry.commands:
    action: receive
    channel:
      $ref: '#/channels/registry.commands'
  registry.send.registry.answers:
    action: send
    channel:
      $ref: '#/channels/registry.answers'
  gateway.receive.registry.answers:
    action: receive
    channel:
      $ref: '#/channels/registry.answers'
  reporting.receive.registry.answers:
    action: receive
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
  flexibility.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  forward.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  grid.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  marketdata.receive.registry.events:
    action: receive
    channel:
      $ref: '#/channels/registry.events'
  reporting.receive.registry.events:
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
  reporting.receive.intraday.commands:
    action: receive
    channel:
      $ref: '#/channels/intraday.commands'
  intraday.send.intraday.answers:
    action: send
    channel:
      $ref: '#/channels/intraday.answers'
  gateway.receive.intraday.answers:
    action: receive
    channel:
      $ref: '#/channels/intraday.answers'
  reporting.receive.intraday.answers:
    action: receive
    channel:
      $ref: '#/channels/intraday.answers'
  intraday.send.intraday.events:
    action: send
    channel:
      $ref: '#/channels/intraday.events'
  reporting.receive.intraday.events:
    action: receive
    channel:
      $ref: '#/channels/intraday.events'
  intraday.send.intraday.trades:
    action: send
    channel:
      $ref: '#/channels/intraday.trades'
  marketdata.receive.intraday.trades:
    action: receive
    channel:
      $ref: '#/channels/intraday.trades'
  reporting.receive.intraday.trades:
    action: receive
    channel:
      $ref: '#/channels/intraday.trades'
  intraday.send.intraday.public:
    action: send
    channel:
      $ref: '#/channels/intraday.public'
  reporting.receive.intraday.public:
    action: receive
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
  reporting.receive.intraday.results:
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
  reporting.receive.scheduling.commands:
    action: receive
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
  gateway.receive.scheduling.answers:
    action: receive
    channel:
      $ref: '#/channels/scheduling.answers'
  reporting.receive.scheduling.answers:
    action: receive
    channel:
      $ref: '#/channels/scheduling.answers'
  scheduling.send.scheduling.events:
    action: send
    channel:
      $ref: '#/channels/scheduling.events'
  reporting.receive.scheduling.events:
    action: receive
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
  reporting.receive.scheduling.notices:
    action: receive
    channel:
      $ref: '#/channels/scheduling.notices'
  scheduling.send.scheduling.results:
    action: send
    channel:
      $ref: '#/channels/scheduling.results'
  reporting.receive.scheduling.results:
    action: receive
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
  reporting.receive.reconciliation.notices:
    action: receive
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
  reporting.receive.balancing.commands:
    action: receive
    channel:
      $ref: '#/channels/balancing.commands'
  balancing.send.balancing.answers:
    action: send
    channel:
      $ref: '#/channels/balancing.answers'
  gateway.receive.balancing.answers:
    action: receive
    channel:
      $ref: '#/channels/balancing.answers'
  reporting.receive.balancing.answers:
    action: receive
    channel:
      $ref: '#/channels/balancing.answers'
  balancing.send.balancing.events:
    action: send
    channel:
      $ref: '#/channels/balancing.events'
  reporting.receive.balancing.events:
    action: receive
    channel:
      $ref: '#/channels/balancing.events'
  balancing.send.balancing.public:
    action: send
    channel:
      $ref: '#/channels/balancing.public'
  marketdata.receive.balancing.public:
    action: receive
    channel:
      $ref: '#/channels/balancing.public'
  reporting.receive.balancing.public:
    action: receive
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
  reporting.receive.balancing.results:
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
  forward.receive.pricing.results:
    action: receive
    channel:
      $ref: '#/channels/pricing.results'
  reporting.receive.pricing.results:
    action: receive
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
  reporting.receive.metering.commands:
    action: receive
    channel:
      $ref: '#/channels/metering.commands'
  metering.send.metering.answers:
    action: send
    channel:
      $ref: '#/channels/metering.answers'
  gateway.receive.metering.answers:
    action: receive
    channel:
      $ref: '#/channels/metering.answers'
  reporting.receive.metering.answers:
    action: receive
    channel:
      $ref: '#/channels/metering.answers'
  metering.send.metering.events:
    action: send
    channel:
      $ref: '#/channels/metering.events'
  flexibility.receive.metering.events:
    action: receive
    channel:
      $ref: '#/channels/metering.events'
  reporting.receive.metering.events:
    action: receive
    channel:
      $ref: '#/channels/metering.events'
  settlement.receive.metering.events:
    action: receive
    channel:
      $ref: '#/channels/metering.events'
  metering.send.metering.results:
    action: send
    channel:
      $ref: '#/channels/metering.results'
  flexibility.receive.metering.results:
    action: receive
    channel:
      $ref: '#/channels/metering.results'
  forward.receive.metering.results:
    action: receive
    channel:
      $ref: '#/channels/metering.results'
  reporting.receive.metering.results:
    action: receive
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
  reporting.receive.settlement.events:
    action: receive
    channel:
      $ref: '#/channels/settlement.events'
  settlement.receive.settlement.events:
    action: receive
    channel:
      $ref: '#/channels/settlement.events'
  settlement.send.settlement.invoices:
    action: send
    channel:
      $ref: '#/channels/settlement.invoices'
  reporting.receive.settlement.invoices:
    action: receive
    channel:
      $ref: '#/channels/settlement.invoices'
  settlement.send.premiums.results:
    action: send
    channel:
      $ref: '#/channels/premiums.results'
  reporting.receive.premiums.results:
    action: receive
    channel:
      $ref: '#/channels/premiums.results'
  settlement.receive.premiums.results:
    action: receive
    channel:
      $ref: '#/channels/premiums.results'
  settlement.send.members.events:
    action: send
    channel:
      $ref: '#/channels/members.events'
  reporting.receive.members.events:
    action: receive
    channel:
      $ref: '#/channels/members.events'
  registry.send.auction.commands:
    action: send
    channel:
      $ref: '#/channels/auction.commands'
  auction.receive.auction.commands:
    action: receive
    channel:
      $ref: '#/channels/auction.commands'
  reporting.receive.auction.commands:
    action: receive
    channel:
      $ref: '#/channels/auction.commands'
  auction.send.auction.answers:
    action: send
    channel:
      $ref: '#/channels/auction.answers'
  gateway.receive.auction.answers:
    action: receive
    channel:
      $ref: '#/channels/auction.answers'
  reporting.receive.auction.answers:
    action: receive
    channel:
      $ref: '#/channels/auction.answers'
  auction.send.auction.events:
    action: send
    channel:
      $ref: '#/channels/auction.events'
  reporting.receive.auction.events:
    action: receive
    channel:
      $ref: '#/channels/auction.events'
  auction.send.auction.public:
    action: send
    channel:
      $ref: '#/channels/auction.public'
  reporting.receive.auction.public:
    action: receive
    channel:
      $ref: '#/channels/auction.public'
  settlement.receive.auction.public:
    action: receive
    channel:
      $ref: '#/channels/auction.public'
  auction.send.auction.results:
    action: send
    channel:
      $ref: '#/channels/auction.results'
  forward.receive.auction.results:
    action: receive
    channel:
      $ref: '#/channels/auction.results'
  reporting.receive.auction.results:
    action: receive
    channel:
      $ref: '#/channels/auction.results'
  scheduling.receive.auction.results:
    action: receive
    channel:
      $ref: '#/channels/auction.results'
  settlement.receive.auction.results:
    action: receive
    channel:
      $ref: '#/channels/auction.results'
  registry.send.grid.commands:
    action: send
    channel:
      $ref: '#/channels/grid.commands'
  grid.receive.grid.commands:
    action: receive
    channel:
      $ref: '#/channels/grid.commands'
  reporting.receive.grid.commands:
    action: receive
    channel:
      $ref: '#/channels/grid.commands'
  grid.send.grid.answers:
    action: send
    channel:
      $ref: '#/channels/grid.answers'
  gateway.receive.grid.answers:
    action: receive
    channel:
      $ref: '#/channels/grid.answers'
  reporting.receive.grid.answers:
    action: receive
    channel:
      $ref: '#/channels/grid.answers'
  grid.send.grid.events:
    action: send
    channel:
      $ref: '#/channels/grid.events'
  grid.receive.grid.events:
    action: receive
    channel:
      $ref: '#/channels/grid.events'
  reporting.receive.grid.events:
    action: receive
    channel:
      $ref: '#/channels/grid.events'
  grid.send.dispatch.public:
    action: send
    channel:
      $ref: '#/channels/dispatch.public'
  reporting.receive.dispatch.public:
    action: receive
    channel:
      $ref: '#/channels/dispatch.public'
  grid.send.dispatch.events:
    action: send
    channel:
      $ref: '#/channels/dispatch.events'
  reporting.receive.dispatch.events:
    action: receive
    channel:
      $ref: '#/channels/dispatch.events'
  grid.send.dispatch.results:
    action: send
    channel:
      $ref: '#/channels/dispatch.results'
  flexibility.receive.dispatch.results:
    action: receive
    channel:
      $ref: '#/channels/dispatch.results'
  reporting.receive.dispatch.results:
    action: receive
    channel:
      $ref: '#/channels/dispatch.results'
  settlement.receive.dispatch.results:
    action: receive
    channel:
      $ref: '#/channels/dispatch.results'
  registry.send.contracts.commands:
    action: send
    channel:
      $ref: '#/channels/contracts.commands'
  forward.receive.contracts.commands:
    action: receive
    channel:
      $ref: '#/channels/contracts.commands'
  reporting.receive.contracts.commands:
    action: receive
    channel:
      $ref: '#/channels/contracts.commands'
  forward.send.contracts.answers:
    action: send
    channel:
      $ref: '#/channels/contracts.answers'
  gateway.receive.contracts.answers:
    action: receive
    channel:
      $ref: '#/channels/contracts.answers'
  reporting.receive.contracts.answers:
    action: receive
    channel:
      $ref: '#/channels/contracts.answers'
  forward.send.contracts.events:
    action: send
    channel:
      $ref: '#/channels/contracts.events'
  forward.receive.contracts.events:
    action: receive
    channel:
      $ref: '#/channels/contracts.events'
  reporting.receive.contracts.events:
    action: receive
    channel:
      $ref: '#/channels/contracts.events'
  forward.send.forward.results:
    action: send
    channel:
      $ref: '#/channels/forward.results'
  reporting.receive.forward.results:
    action: receive
    channel:
      $ref: '#/channels/forward.results'
  settlement.receive.forward.results:
    action: receive
    channel:
      $ref: '#/channels/forward.results'
  registry.send.flexibility.commands:
    action: send
    channel:
      $ref: '#/channels/flexibility.commands'
  flexibility.receive.flexibility.commands:
    action: receive
    channel:
      $ref: '#/channels/flexibility.commands'
  reporting.receive.flexibility.commands:
    action: receive
    channel:
      $ref: '#/channels/flexibility.commands'
  flexibility.send.flexibility.answers:
    action: send
    channel:
      $ref: '#/channels/flexibility.answers'
  gateway.receive.flexibility.answers:
    action: receive
    channel:
      $ref: '#/channels/flexibility.answers'
  reporting.receive.flexibility.answers:
    action: receive
    channel:
      $ref: '#/channels/flexibility.answers'
  flexibility.send.flexibility.events:
    action: send
    channel:
      $ref: '#/channels/flexibility.events'
  flexibility.receive.flexibility.events:
    action: receive
    channel:
      $ref: '#/channels/flexibility.events'
  reporting.receive.flexibility.events:
    action: receive
    channel:
      $ref: '#/channels/flexibility.events'
  flexibility.send.flexibility.public:
    action: send
    channel:
      $ref: '#/channels/flexibility.public'
  reporting.receive.flexibility.public:
    action: receive
    channel:
      $ref: '#/channels/flexibility.public'
  flexibility.send.flexibility.results:
    action: send
    channel:
      $ref: '#/channels/flexibility.results'
  grid.receive.flexibility.results:
    action: receive
    channel:
      $ref: '#/channels/flexibility.results'
  reporting.receive.flexibility.results:
    action: receive
    channel:
      $ref: '#/channels/flexibility.results'
  settlement.receive.flexibility.results:
    action: receive
    channel:
      $ref: '#/channels/flexibility.results'
  flexibility.send.response.events:
    action: send
    channel:
      $ref: '#/channels/response.events'
  reporting.receive.response.events:
    action: receive
    channel:
      $ref: '#/channels/response.events'
  flexibility.send.response.results:
    action: send
    channel:
      $ref: '#/channels/response.results'
  reporting.receive.response.results:
    action: receive
    channel:
      $ref: '#/channels/response.results'
  settlement.receive.response.results:
    action: receive
    channel:
      $ref: '#/channels/response.results'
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
  auction.send.auction.state:
    action: send
    channel:
      $ref: '#/channels/auction.state'
  auction.receive.auction.state:
    action: receive
    channel:
      $ref: '#/channels/auction.state'
  scheduling.send.reconciliation.state:
    action: send
    channel:
      $ref: '#/channels/reconciliation.state'
  scheduling.receive.reconciliation.state:
    action: receive
    channel:
      $ref: '#/channels/reconciliation.state'
  settlement.send.premiums.state:
    action: send
    channel:
      $ref: '#/channels/premiums.state'
  settlement.receive.premiums.state:
    action: receive
    channel:
      $ref: '#/channels/premiums.state'
  grid.send.grid.state:
    action: send
    channel:
      $ref: '#/channels/grid.state'
  grid.receive.grid.state:
    action: receive
    channel:
      $ref: '#/channels/grid.state'
  forward.send.contracts.state:
    action: send
    channel:
      $ref: '#/channels/contracts.state'
  forward.receive.contracts.state:
    action: receive
    channel:
      $ref: '#/channels/contracts.state'
  forward.send.forward.state:
    action: send
    channel:
      $ref: '#/channels/forward.state'
  forward.receive.forward.state:
    action: receive
    channel:
      $ref: '#/channels/forward.state'
  flexibility.send.flexibility.state:
    action: send
    channel:
      $ref: '#/channels/flexibility.state'
  flexibility.receive.flexibility.state:
    action: receive
    channel:
      $ref: '#/channels/flexibility.state'
  grid.send.dispatch.state:
    action: send
    channel:
      $ref: '#/channels/dispatch.state'
  grid.receive.dispatch.state:
    action: receive
    channel:
      $ref: '#/channels/dispatch.state'
  flexibility.send.response.state:
    action: send
    channel:
      $ref: '#/channels/response.state'
  flexibility.receive.response.state:
    action: receive
    channel:
      $ref: '#/channels/response.state'
  settlement.send.settlement.state:
    action: send
    channel:
      $ref: '#/channels/settlement.state'
  settlement.receive.settlement.state:
    action: receive
    channel:
      $ref: '#/channels/settlement.state'
  settlement.send.members.state:
    action: send
    channel:
      $ref: '#/channels/members.state'
  settlement.receive.members.state:
    action: receive
    channel:
      $ref: '#/channels/members.state'
  marketdata.send.marketdata.figures:
    action: send
    channel:
      $ref: '#/channels/marketdata.figures'
  gateway.receive.marketdata.figures:
    action: receive
    channel:
      $ref: '#/channels/marketdata.figures'
  marketdata.receive.marketdata.figures:
    action: receive
    channel:
      $ref: '#/channels/marketdata.figures'
components:
  parameters:
    market:
      description: The market's name.
      default: gridtally
  messages:
    ActivateOrder:
      name: ActivateOrder
      summary: Brings a hibernating order back, as a new arrival.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ActivateOrder.json
    ActivationsClosed:
      name: ActivationsClosed
      summary: A period is over, and its activations are final.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ActivationsClosed.json
    AmendmentInvited:
      name: AmendmentInvited
      summary: Tells one contract's clean sellers its provisional result. They may lower their prices `until`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AmendmentInvited.json
    AssignBusLoad:
      name: AssignBusLoad
      summary: Names the group that buys a bus's load in nodal clearing.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AssignBusLoad.json
    AuctionAwarded:
      name: AuctionAwarded
      summary: What each bid won in one contract. Matched pairwise, a bid has a row for each price that it got.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionAwarded.json
    AuctionBidPlaced:
      name: AuctionBidPlaced
      summary: A bid stands, in place of any earlier one of the group with this id.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionBidPlaced.json
    AuctionBidWithdrawn:
      name: AuctionBidWithdrawn
      summary: A bid was taken back.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionBidWithdrawn.json
    AuctionCleared:
      name: AuctionCleared
      summary: The result of one contract that had bids.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionCleared.json
    AuctionClosed:
      name: AuctionClosed
      summary: All of an auction's results are final.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionClosed.json
    AuctionOpened:
      name: AuctionOpened
      summary: An auction takes bids. A day-ahead auction says so at its first bid, and again if its rules change.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/AuctionOpened.json
    BaseVolumeSet:
      name: BaseVolumeSet
      summary: BaseVolumeSet
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BaseVolumeSet.json
    BidDemandCurve:
      name: BidDemandCurve
      summary: Bids a resource's load into nodal clearing, in place of any earlier curve for the period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BidDemandCurve.json
    BidResponseReserve:
      name: BidResponseReserve
      summary: Bids a resource's unsold capacity into nodal clearing as reserve, in place of any earlier such bid.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BidResponseReserve.json
    BidsActivated:
      name: BidsActivated
      summary: Every bid that was taken in a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BidsActivated.json
    BilateralDealChanged:
      name: BilateralDealChanged
      summary: A bilateral deal as it now stands.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BilateralDealChanged.json
    BusLoadAssigned:
      name: BusLoadAssigned
      summary: A group buys a bus's load from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/BusLoadAssigned.json
    CallResponse:
      name: CallResponse
      summary: Calls on a contract to reduce load, now.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CallResponse.json
    CancelAllOrders:
      name: CancelAllOrders
      summary: Ends all of a group's orders, in every contract.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CancelAllOrders.json
    CancelOrder:
      name: CancelOrder
      summary: Ends an order that rests or hibernates.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CancelOrder.json
    CapacityAwarded:
      name: CapacityAwarded
      summary: An auction's winning bids, the cheapest first, with the price that each is paid.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CapacityAwarded.json
    CapacityCleared:
      name: CapacityCleared
      summary: An auction's result, without its parties.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CapacityCleared.json
    CapacityDemanded:
      name: CapacityDemanded
      summary: The TSO will buy this much. It replaces any earlier demand of the same auction.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CapacityDemanded.json
    CommandAnswered:
      name: CommandAnswered
      summary: The outcome of the command whose id is `cause`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CommandAnswered.json
    ConfirmBilateralDeal:
      name: ConfirmBilateralDeal
      summary: One side's word on a deal. It holds once the other side has confirmed the same terms.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ConfirmBilateralDeal.json
    CongestionApportioned:
      name: CongestionApportioned
      summary: Who caused a period's congestion, and their shares of its fund. It moves no money.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CongestionApportioned.json
    CongestionFundStated:
      name: CongestionFundStated
      summary: What loads paid less what generators received, in one period and stage.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CongestionFundStated.json
    ContractClosed:
      name: ContractClosed
      summary: The candle and mean prices of a contract that has traded. Self-trades are left out.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ContractClosed.json
    ContractHeld:
      name: ContractHeld
      summary: A contract as it now stands. A transfer lowers one, and makes another named `<contract>/<number>`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ContractHeld.json
    ContractRecorded:
      name: ContractRecorded
      summary: ContractRecorded
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ContractRecorded.json
    CurveRequested:
      name: CurveRequested
      summary: CurveRequested
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/CurveRequested.json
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
    DecideTariff:
      name: DecideTariff
      summary: Approves or rejects a retailer's tariff.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DecideTariff.json
    DeclareNodalContract:
      name: DeclareNodalContract
      summary: Plans a contract's delivery from one bus to another in one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DeclareNodalContract.json
    DemandCurveOffered:
      name: DemandCurveOffered
      summary: A load that responds to the price, on top of its bus's own. With no minimum or step it is withdrawn.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DemandCurveOffered.json
    DepthPublished:
      name: DepthPublished
      summary: A book's best price levels as (price_cents, power_kw), the best first.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DepthPublished.json
    DescribeUnit:
      name: DescribeUnit
      summary: Gives a unit an owner and operating limits, and lets the clearing switch it on and off.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DescribeUnit.json
    DeviationsAssessed:
      name: DeviationsAssessed
      summary: A month's buyers and its fund of fees, in place of any earlier assessment.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/DeviationsAssessed.json
    EnergyBidsMissed:
      name: EnergyBidsMissed
      summary: These winners of capacity offered less energy for a period than they were awarded.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/EnergyBidsMissed.json
    EnergyBooked:
      name: EnergyBooked
      summary: Adds to groups' positions in one period, and to what they are paid for that energy.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/EnergyBooked.json
    FcrDemandShared:
      name: FcrDemandShared
      summary: The part of a block's FCR demand that each control area answers for.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/FcrDemandShared.json
    FcrShared:
      name: FcrShared
      summary: One holder's part of a period's delivered FCR, with one value for each cycle.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/FcrShared.json
    FlowsComputed:
      name: FlowsComputed
      summary: The flow on each line in service. The stage `forecast` is the zonal market's congestion forecast.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/FlowsComputed.json
    FlowsTraced:
      name: FlowsTraced
      summary: Each bus's part in each line's flow, as the place where that power is generated or is consumed.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/FlowsTraced.json
    ForecastGridLoad:
      name: ForecastGridLoad
      summary: Has a period cleared a day ahead, or checked for congestion, with this load.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ForecastGridLoad.json
    ForwardAwarded:
      name: ForwardAwarded
      summary: An auction, a listing or a bilateral deal has made a contract for one month.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ForwardAwarded.json
    GenerationPlanned:
      name: GenerationPlanned
      summary: What each generator should feed in on a day, for completion rates to come level.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GenerationPlanned.json
    GeneratorsSettled:
      name: GeneratorsSettled
      summary: A month's generators, in place of any earlier settlement. Feed-in is `market_wh` plus `base_wh`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GeneratorsSettled.json
    GridLimitsBroken:
      name: GridLimitsBroken
      summary: No dispatch keeps all limits in this period. A clearing has no result; redispatch does its best.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GridLimitsBroken.json
    GridLoadGiven:
      name: GridLoadGiven
      summary: The load of a period, as forecast or as it is.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GridLoadGiven.json
    GroupRegistered:
      name: GroupRegistered
      summary: A group may take part.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/GroupRegistered.json
    HibernateOrder:
      name: HibernateOrder
      summary: Takes an order off the book and keeps it. It loses its place.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/HibernateOrder.json
    HoldFcr:
      name: HoldFcr
      summary: Sets the FCR capacity that a group holds in one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/HoldFcr.json
    IcebergRenewed:
      name: IcebergRenewed
      summary: An iceberg shows a new slice, at the back of the queue.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/IcebergRenewed.json
    ImbalancePriceSet:
      name: ImbalancePriceSet
      summary: A period's imbalance price, with how it came about.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ImbalancePriceSet.json
    InterfaceLimited:
      name: InterfaceLimited
      summary: A set of lines has this limit from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/InterfaceLimited.json
    InvoicesIssued:
      name: InvoicesIssued
      summary: 'One run''s invoice lines for the groups of a partition: what has changed since the run before.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/InvoicesIssued.json
    JoinPool:
      name: JoinPool
      summary: Has a buyer assessed together with the others of a pool, for one month.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/JoinPool.json
    LedgerPosted:
      name: LedgerPosted
      summary: One run's entries. Each moves its amount from one account to another.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/LedgerPosted.json
    LimitInterface:
      name: LimitInterface
      summary: Limits the summed flow of some lines, in both directions.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/LimitInterface.json
    LinePriced:
      name: LinePriced
      summary: A line has this cost per MWh from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/LinePriced.json
    ListingChanged:
      name: ListingChanged
      summary: A listing as it now stands.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ListingChanged.json
    MeasurementLapsed:
      name: MeasurementLapsed
      summary: 'An alarm: an area''s last measurement is too old, and the area counts as zero.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MeasurementLapsed.json
    MemberPlansAccepted:
      name: MemberPlansAccepted
      summary: These plans now stand for the day.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MemberPlansAccepted.json
    MemberRegistered:
      name: MemberRegistered
      summary: A member belongs to a group, and any meter named belongs to the member.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MemberRegistered.json
    MembersSettled:
      name: MembersSettled
      summary: Members' lines for one period. Each replaces the member's earlier line.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MembersSettled.json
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
    MeterWatched:
      name: MeterWatched
      summary: A meter's readings are kept from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MeterWatched.json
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
      summary: Gives an order a price and a new remaining quantity.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ModifyOrder.json
    MoneyBooked:
      name: MoneyBooked
      summary: Adds to the next invoices of the month that holds `start`, or of this month if that one is closed.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/MoneyBooked.json
    NetworkSet:
      name: NetworkSet
      summary: The network from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NetworkSet.json
    NodalContractDeclared:
      name: NodalContractDeclared
      summary: A contract's plan for a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NodalContractDeclared.json
    NodalContractTraced:
      name: NodalContractTraced
      summary: 'A contract''s day: how much of it was executed, where that power went, and what it caused.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NodalContractTraced.json
    NodalPricesSet:
      name: NodalPricesSet
      summary: A period's prices in one stage. A bus whose island has nothing to dispatch has none.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NodalPricesSet.json
    NodalReserveRequired:
      name: NodalReserveRequired
      summary: The reserve to be held in a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NodalReserveRequired.json
    NoticeIssued:
      name: NoticeIssued
      summary: Tells a group of something in its schedule that needs a look.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/NoticeIssued.json
    OfferRegulation:
      name: OfferRegulation
      summary: Offers to generate more or less in a month. It replaces the group's offer of the same id.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OfferRegulation.json
    OfferResponse:
      name: OfferResponse
      summary: Offers a resource's capacity in an auction. What it wins becomes a contract of the offer's id.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OfferResponse.json
    OfferUnitOutput:
      name: OfferUnitOutput
      summary: Replaces a unit's cost in one period by steps from 0 MW. It has no more than their sum to give.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OfferUnitOutput.json
    OpenAuction:
      name: OpenAuction
      summary: Opens an auction for one `term`, or for every contract of `minutes` from `start` to `end`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OpenAuction.json
    OpenDays:
      name: OpenDays
      summary: Makes the market run a range of delivery days.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OpenDays.json
    OpenResponseAuction:
      name: OpenResponseAuction
      summary: Opens a capacity auction. Sent again on the same terms, it sets the demand of further hours.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OpenResponseAuction.json
    OrderActivated:
      name: OrderActivated
      summary: A hibernating order has arrived anew. Any trades follow.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderActivated.json
    OrderHibernated:
      name: OrderHibernated
      summary: An order is off the book, and kept.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderHibernated.json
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
    OrderRedispatch:
      name: OrderRedispatch
      summary: A distribution operator moves a unit, for its own network's sake. The TSO makes up the energy.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/OrderRedispatch.json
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
    PlaceBasket:
      name: PlaceBasket
      summary: Orders in different contracts, which all fill whole and at once, or none trades.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlaceBasket.json
    PlaceOrder:
      name: PlaceOrder
      summary: A limit order in the contract of `minutes` from `start`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlaceOrder.json
    PlanUnitOutput:
      name: PlanUnitOutput
      summary: What a unit will feed in by its group's trades, before any redispatch.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlanUnitOutput.json
    PlantPooled:
      name: PlantPooled
      summary: A plant's feed-in for this group earns a premium, in place of any earlier one.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlantPooled.json
    PlantsSettled:
      name: PlantsSettled
      summary: What pooled plants have earned in one period. Each row replaces the plant's earlier one.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PlantsSettled.json
    PoolJoined:
      name: PoolJoined
      summary: PoolJoined
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PoolJoined.json
    PoolPlant:
      name: PoolPlant
      summary: From the running period, what this meter feeds in for the group earns the renewable premium.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PoolPlant.json
    PostListing:
      name: PostListing
      summary: Offers to buy or sell a month's or a year's energy at a fixed price, to whoever takes it.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PostListing.json
    PriceLine:
      name: PriceLine
      summary: Puts a cost on each MWh that a line carries.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/PriceLine.json
    ProposeTariff:
      name: ProposeTariff
      summary: Puts a retailer's tariff before the regulator, in place of any of that name that still waits.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ProposeTariff.json
    QualifyResource:
      name: QualifyResource
      summary: Admits the load or generator behind a meter to the auctions, or changes its terms.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/QualifyResource.json
    ReadingsRecorded:
      name: ReadingsRecorded
      summary: Readings that now stand, each in place of any earlier one of its meter and direction.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReadingsRecorded.json
    RecordContract:
      name: RecordContract
      summary: Enters a contract that was made outside the platform.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RecordContract.json
    RedispatchInstructed:
      name: RedispatchInstructed
      summary: Moves units from their plans. A row replaces any earlier one of its unit and period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RedispatchInstructed.json
    RedispatchOrdered:
      name: RedispatchOrdered
      summary: A distribution operator's order, which the next run of redispatch carries out.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RedispatchOrdered.json
    RegisterGroup:
      name: RegisterGroup
      summary: Admits a balancing group in one control area.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegisterGroup.json
    RegisterMember:
      name: RegisterMember
      summary: Admits a member to a group, from the running period. Send it again for each further meter.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegisterMember.json
    RegisterMeter:
      name: RegisterMeter
      summary: From today, the group's lines are incomplete while this meter lacks a reading.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegisterMeter.json
    RegulationOffered:
      name: RegulationOffered
      summary: RegulationOffered
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RegulationOffered.json
    RepeatCommand:
      name: RepeatCommand
      summary: Stands in the log for a command whose id was seen before, and fetches the first answer.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RepeatCommand.json
    ReplaceAuctionBid:
      name: ReplaceAuctionBid
      summary: Gives a bid a new price, and a new quantity if one is named. It then counts as the latest.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReplaceAuctionBid.json
    ReplaceBid:
      name: ReplaceBid
      summary: Gives a bid a new price and quantity. Among equal prices it then counts as the latest.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReplaceBid.json
    ReportAreaEnergy:
      name: ReportAreaEnergy
      summary: What a control area generates and consumes, by which later FCR demand is shared.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReportAreaEnergy.json
    ReportGridLoad:
      name: ReportGridLoad
      summary: Has a period cleared again in real time, with its actual load. To be sent before the period ends.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReportGridLoad.json
    ReportImbalance:
      name: ReportImbalance
      summary: A control area's measured imbalance before balancing, as of this command's stamp.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReportImbalance.json
    ReportWeather:
      name: ReportWeather
      summary: The market's air temperatures, past or forecast. Each replaces any earlier one of its quarter-hour.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReportWeather.json
    RequestDeclined:
      name: RequestDeclined
      summary: A well-formed request has had no effect, because of the contracts as they stand.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RequestDeclined.json
    RequestMfrr:
      name: RequestMfrr
      summary: The operator's own mFRR decision for a period, in place of the automatic one.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RequestMfrr.json
    RequireNodalReserve:
      name: RequireNodalReserve
      summary: Sets the reserve that nodal clearing must hold in a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/RequireNodalReserve.json
    ReservesDelivered:
      name: ReservesDelivered
      summary: A period's signed curves, with one value for each cycle.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ReservesDelivered.json
    ResourceQualified:
      name: ResourceQualified
      summary: A resource may be offered.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResourceQualified.json
    ResponseAssessed:
      name: ResponseAssessed
      summary: The verdict on a call, in place of any earlier one. Its columns hold the periods that were assessed.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseAssessed.json
    ResponseAuctionCleared:
      name: ResponseAuctionCleared
      summary: An auction's result, without its parties.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseAuctionCleared.json
    ResponseAuctionOpened:
      name: ResponseAuctionOpened
      summary: An auction takes offers for this demand.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseAuctionOpened.json
    ResponseBenefitStated:
      name: ResponseBenefitStated
      summary: What demand response was worth in one month, in place of any earlier statement.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseBenefitStated.json
    ResponseCalled:
      name: ResponseCalled
      summary: A group must keep its load down from `start` to `end`.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseCalled.json
    ResponseCleared:
      name: ResponseCleared
      summary: What each offer of demand response won in one period and stage. The grid books the money itself.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseCleared.json
    ResponseContracted:
      name: ResponseContracted
      summary: A group has sold capacity, in an auction or outside.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseContracted.json
    ResponseMemberSet:
      name: ResponseMemberSet
      summary: A member's part in its aggregator's earnings.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseMemberSet.json
    ResponseReserveOffered:
      name: ResponseReserveOffered
      summary: A group will hold load ready to be shed, as upward reserve.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseReserveOffered.json
    ResponseShared:
      name: ResponseShared
      summary: How an aggregator's earnings of one month are divided, in place of any earlier statement.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/ResponseShared.json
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
    SetBaseVolume:
      name: SetBaseVolume
      summary: Gives a generator its regulated volume for a month.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetBaseVolume.json
    SetCapacityDemand:
      name: SetCapacityDemand
      summary: Calls an auction for one product, direction and block, or changes its demand.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetCapacityDemand.json
    SetDeliveryCurve:
      name: SetDeliveryCurve
      summary: Spreads what a contract has yet to deliver over the open periods, or leads to RequestDeclined.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetDeliveryCurve.json
    SetNetwork:
      name: SetNetwork
      summary: Replaces the network. What is known of its units, lines and buses stays with their numbers.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetNetwork.json
    SetResponseMember:
      name: SetResponseMember
      summary: Gives one of an aggregator's members a part in its earnings, or changes that part.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SetResponseMember.json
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
    SignResponseContract:
      name: SignResponseContract
      summary: Records capacity that was bought outside the auctions, and can be called at any hour from now.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SignResponseContract.json
    SizeCapacityDemand:
      name: SizeCapacityDemand
      summary: Sets a block's demand for aFRR and mFRR from forecast errors. With none given, from history.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SizeCapacityDemand.json
    SubmitAuctionBid:
      name: SubmitAuctionBid
      summary: 'Bids for one contract: `mw` from `start`, or `mwh` in an auction for a month or a year.'
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitAuctionBid.json
    SubmitBid:
      name: SubmitBid
      summary: Offers balancing energy for one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitBid.json
    SubmitCapacityBid:
      name: SubmitCapacityBid
      summary: Offers to hold reserve for one block.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitCapacityBid.json
    SubmitMemberPlans:
      name: SubmitMemberPlans
      summary: The whole day's plan of each member that it names. It is accepted or refused whole.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/SubmitMemberPlans.json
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
    TakeListing:
      name: TakeListing
      summary: Takes the other side of a listing, or of a part of it.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TakeListing.json
    TariffApproved:
      name: TariffApproved
      summary: A retailer may offer this tariff, in place of any earlier one of its name.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TariffApproved.json
    TariffProposed:
      name: TariffProposed
      summary: A tariff waits for the regulator.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TariffProposed.json
    TariffRejected:
      name: TariffRejected
      summary: The regulator has turned a tariff down.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TariffRejected.json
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
    TransferContract:
      name: TransferContract
      summary: Hands one side of a contract to `group`. If the contract cannot bear it, RequestDeclined follows.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TransferContract.json
    TransferRequested:
      name: TransferRequested
      summary: TransferRequested
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/TransferRequested.json
    UnitDescribed:
      name: UnitDescribed
      summary: A unit's owner and limits from now on.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/UnitDescribed.json
    UnitOutputOffered:
      name: UnitOutputOffered
      summary: A unit's steps for a period, by rising price.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/UnitOutputOffered.json
    UnitOutputPlanned:
      name: UnitOutputPlanned
      summary: A unit's plan for a period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/UnitOutputPlanned.json
    UnitsDispatched:
      name: UnitsDispatched
      summary: What each unit in service is to do in one period.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/UnitsDispatched.json
    WatchMeter:
      name: WatchMeter
      summary: Keeps a meter's readings from now on, for the baselines of a contract that is still to come.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WatchMeter.json
    WeatherReported:
      name: WeatherReported
      summary: Temperatures that now stand.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WeatherReported.json
    WithdrawAuctionBid:
      name: WithdrawAuctionBid
      summary: Takes a bid back before its auction closes.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawAuctionBid.json
    WithdrawBid:
      name: WithdrawBid
      summary: Takes a bid back before its gate.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawBid.json
    WithdrawBilateralDeal:
      name: WithdrawBilateralDeal
      summary: Takes back, or turns down, a deal that only one side has confirmed.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawBilateralDeal.json
    WithdrawCapacityBid:
      name: WithdrawCapacityBid
      summary: Takes a capacity bid back before its auction closes.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawCapacityBid.json
    WithdrawListing:
      name: WithdrawListing
      summary: Takes back what is left of the group's own listing.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawListing.json
    WithdrawResponseOffer:
      name: WithdrawResponseOffer
      summary: Takes an offer back before its auction closes.
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema:
          $ref: ../schemas/WithdrawResponseOffer.json
