"""What an audit finds out."""
