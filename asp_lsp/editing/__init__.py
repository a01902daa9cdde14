"""What every edit that claims to keep the answer sets needs: fresh names, `#show`, and the checks."""
