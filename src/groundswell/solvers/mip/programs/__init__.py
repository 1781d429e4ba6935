"""Integer programs in a form that no solver owns, and the outside solvers that run them."""
