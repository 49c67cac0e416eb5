from gridtally.cli import main

main()
