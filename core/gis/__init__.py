"""GIS files: reading them into a backdrop. `core.gis.reading` is the way in, and only it leads to GDAL."""
