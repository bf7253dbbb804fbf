# These are the rules that the tail sampler's README leads to: failures, slow requests and the rest,
# each under a rate limit. A trace has 4 spans, so 100 traces in 15 seconds are 26.7 spans a second.
# The benchmark turns on the `usetracestate` feature gate, with which each limit writes `th`.
processors:
  tail_sampling:
    # A trace is decided soon after its root has arrived. Late spans follow the cached decision.
    decision_wait: 10s
    decision_wait_after_root_received: 1s
    num_traces: 20000
    decision_cache: { sampled_cache_size: 10000, non_sampled_cache_size: 100000 }
    policies:
      # A rule on the status of any span would spend this limit on the handled 404s.
      - name: failures
        type: and
        and:
          and_sub_policy:
            - name: failed
              type: numeric_attribute
              numeric_attribute: { key: http.response.status_code, min_value: 500, max_value: 599 }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 12, burst_capacity: 24 }
      # The very slow request takes 400 ms or more. The slowest have a limit of their own.
      - name: slow
        type: and
        and:
          and_sub_policy:
            - { name: slow, type: latency, latency: { threshold_ms: 400 } }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 3, burst_capacity: 12 }
      - name: slower
        type: and
        and:
          and_sub_policy:
            - { name: slow, type: latency, latency: { threshold_ms: 1000 } }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 2, burst_capacity: 24 }
      - name: the rest
        type: rate_limiting
        rate_limiting: { spans_per_second: 12, burst_capacity: 24 }
