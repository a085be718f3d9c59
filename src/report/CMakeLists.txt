plowlab_layer(report USES base protocol platform world plan store export stats)
