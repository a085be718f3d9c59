plowlab_layer(report USES base protocol world plan store stats)
