"""Bytes and text, in and out: decoding, scanning, limits and atomic writes."""
