# Temporal's dynamic configuration for short jobs. See docs/performance.md.

# A shard hands over tasks 20 times a second by default, and each job in a chain waits for two of those turns.
history.transferProcessorMaxPollRPS:
  - value: 1000
