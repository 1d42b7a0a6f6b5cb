# Example alert rules for Prometheus. They expect the daemons in a job named "refrain".
groups:
  - name: refrain
    rules:
      - alert: RefrainDown
        expr: up{job="refrain"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Refrain on {{ $labels.instance }} does not answer"
          description: "If the box is up and the link fails open, traffic passes without savings. See systemctl status 'refrain*'."

      - alert: RefrainNotForwarding
        expr: refrain_forwarding == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Link {{ $labels.link }} on {{ $labels.instance }} is not forwarding"
          description: "A port is down, or the bypass was left on. refrain stats says which."

      - alert: RefrainPeerNotUp
        # Summed over the states, so that a peer that moves between two bad ones still raises it.
        expr: sum without (state) (refrain_peer_state{state=~"up|pass_through"}) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Link {{ $labels.link }}{{ with $labels.spoke }}/{{ . }}{{ end }} on {{ $labels.instance }} has no working peer ({{ $labels.direction }})"
          description: "A bridge passes traffic without savings. refrain stats gives the cause and the cure."

      - alert: RefrainRestarting
        expr: resets(refrain_uptime_seconds[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }} on {{ $labels.instance }} keeps restarting"
          description: "See journalctl -t refrain."

      - alert: RefrainDroppingFrames
        # Pacing and lateness are how a full or lossy link works, and a missing peer has its own alert.
        expr: |
          rate(refrain_drops_total{cause!~"pacing|late|no_peer"}[5m])
            > ignoring (cause) group_left 0.01 * rate(refrain_frames_in_total[5m]) + 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Link {{ $labels.link }}{{ with $labels.spoke }}/{{ . }}{{ end }} on {{ $labels.instance }} drops over 1% of its frames ({{ $labels.cause }})"
          description: "counters.md explains each cause."

      - alert: RefrainLosingPackets
        # Loss that repair hides harms nobody, so only what is left of it counts.
        expr: rate(refrain_segments_lost_total[5m]) > 0.01 * rate(refrain_segments_total[5m]) + 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Link {{ $labels.link }}{{ with $labels.spoke }}/{{ . }}{{ end }} on {{ $labels.instance }} loses over 1% of its packets after repair ({{ $labels.direction }})"
          description: "The WAN loses more than can be repaired in time, or repair is off. refrain stats gives the loss before repair."

      - alert: RefrainShortOfCpu
        expr: avg_over_time(refrain_effort_reduction[15m]) > 0.5
        for: 15m
        labels: {severity: info}
        annotations:
          summary: "Link {{ $labels.link }}{{ with $labels.spoke }}/{{ . }}{{ end }} on {{ $labels.instance }} saves less for lack of CPU"
          description: "Give the box a faster core, or choose a lighter scheme."
