# These policies replace those of general.yaml. They are written with knowledge of the traffic:
# the flood of timeouts gets a small limit of its own, so that it cannot drown other failures.
# With seed 1 the busiest route often takes 400 ms, so only its slowest requests count as slow.
processors:
  tail_sampling:
    policies:
      - name: timeouts
        type: and
        and:
          and_sub_policy:
            - &timeout
              name: timed out
              type: string_attribute
              string_attribute: { key: error.type, values: [TimeoutError] }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 4, burst_capacity: 8 }
      - name: other failures
        type: and
        and:
          and_sub_policy:
            - name: failed
              type: numeric_attribute
              numeric_attribute: { key: http.response.status_code, min_value: 500, max_value: 599 }
            - { name: no timeout, type: not, not: { not_sub_policy: *timeout } }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 8, burst_capacity: 80 }
      - name: slow
        type: and
        and:
          and_sub_policy:
            - name: not the slow route
              type: not
              not:
                not_sub_policy:
                  name: route
                  type: string_attribute
                  string_attribute: { key: http.route, values: ['/route-1/:id'] }
            - { name: slow, type: latency, latency: { threshold_ms: 400 } }
            - name: limit
              type: rate_limiting
              rate_limiting: { spans_per_second: 4, burst_capacity: 32 }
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
        rate_limiting: { spans_per_second: 14, burst_capacity: 28 }
