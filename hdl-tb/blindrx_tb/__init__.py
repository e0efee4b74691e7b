"""Checks RTL against blindrx's vector sets, and synthesises it."""
