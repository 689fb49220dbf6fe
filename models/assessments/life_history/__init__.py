"""A stock by age that is built from its biology, and stands as its lengths or catches say."""
