"""Working, sheets and results in each output format. Users' text stays text in all of them."""
