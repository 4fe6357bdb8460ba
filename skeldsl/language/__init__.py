"""The parser, the evaluator and the builtins."""
