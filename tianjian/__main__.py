from tianjian.api.cli import main

main()
