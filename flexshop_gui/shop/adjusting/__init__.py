"""Moving steps by hand."""
