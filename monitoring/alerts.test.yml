# For 'promtool test rules': each box has one fault and must raise that alert alone; the box "well" raises none.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="refrain", instance="well"}', values: 1x40}
      - {series: 'refrain_forwarding{instance="well"}', values: 1x38 0 1}
      - {series: 'refrain_uptime_seconds{instance="well"}', values: 0+60x20 0+60x19}
      - {series: 'refrain_peer_state{instance="well", direction="outbound", state="up"}', values: 1x40}
      - {series: 'refrain_peer_state{instance="well", direction="inbound", state="up"}', values: 0x40}
      - {series: 'refrain_peer_state{instance="well", direction="inbound", state="pass_through"}', values: 1x40}
      - {series: 'refrain_frames_in_total{instance="well"}', values: 0+60000x40}
      - {series: 'refrain_drops_total{instance="well", cause="pacing"}', values: 0+6000x40}
      - {series: 'refrain_drops_total{instance="well", cause="kernel"}', values: 0+60x40}
      - {series: 'refrain_effort_reduction{instance="well"}', values: 0x37 2 2 2}
      - {series: 'refrain_segments_total{instance="well"}', values: 0+60000x40}
      - {series: 'refrain_segments_lost_total{instance="well"}', values: 0+60x40}

      - {series: 'up{job="refrain", instance="dead"}', values: 1x30 0x9}
      - {series: 'refrain_forwarding{instance="unplugged"}', values: 1x30 0x9}
      - {series: 'refrain_peer_state{instance="alone", state="up"}', values: 1x30 0x9}
      - {series: 'refrain_peer_state{instance="alone", state="silent"}', values: 0x30 1x9}
      - {series: 'refrain_uptime_seconds{instance="crashing"}', values: 0+60x9 0+60x9 0+60x9 0+60x5 0+60x4}
      - {series: 'refrain_frames_in_total{instance="lossy"}', values: 0+60000x40}
      - {series: 'refrain_drops_total{instance="lossy", cause="too_long"}', values: 0+1200x40}
      - {series: 'refrain_effort_reduction{instance="slow"}', values: 1x40}
      - {series: 'refrain_segments_total{instance="hub", spoke="calm"}', values: 0+600000x40}
      - {series: 'refrain_segments_lost_total{instance="hub", spoke="calm"}', values: 0x40}
      - {series: 'refrain_segments_total{instance="hub", spoke="stormy"}', values: 0+60000x40}
      - {series: 'refrain_segments_lost_total{instance="hub", spoke="stormy"}', values: 0+1200x40}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="RefrainDown", instance="dead"}', value: 1}
          - {labels: '{alertname="RefrainNotForwarding", instance="unplugged"}', value: 1}
          - {labels: '{alertname="RefrainPeerNotUp", instance="alone"}', value: 1}
          - {labels: '{alertname="RefrainRestarting", instance="crashing"}', value: 1}
          - {labels: '{alertname="RefrainDroppingFrames", instance="lossy"}', value: 1}
          - {labels: '{alertname="RefrainShortOfCpu", instance="slow"}', value: 1}
          - {labels: '{alertname="RefrainLosingPackets", instance="hub"}', value: 1}
