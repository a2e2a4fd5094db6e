"""The route to a proved optimum, which joins the engine to the plugins. Begin with `route`."""
