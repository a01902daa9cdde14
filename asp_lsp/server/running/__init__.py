"""Run, why and profile in the protocol. docs/protocol.md describes the messages."""
