"""Charts that paint alike on the screen, in a picture and on a page."""
