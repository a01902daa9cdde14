"""The protocol, one module for each feature. The only user of pygls and lsprotocol."""
