"""The levers on screen."""
