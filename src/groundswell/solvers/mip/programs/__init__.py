"""Integer programs in a form that no solver owns."""
