plowlab_layer(store USES base protocol plan session PACKAGES sqlite3 nettle libutf8proc)
