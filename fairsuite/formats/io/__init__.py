"""Bytes and text, in and out: decoding, limits, notes and atomic writes."""
