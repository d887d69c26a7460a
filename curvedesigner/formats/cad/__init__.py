"""What DXF and Rhino files share: NURBS in space, blocks, layers and units."""
