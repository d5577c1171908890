"""The exact method: a mixed-integer linear programme, written with PuLP and solved by HiGHS."""
