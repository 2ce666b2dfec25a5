"""From a spec to an Assignment, and from an Assignment to each student's Sheet."""
