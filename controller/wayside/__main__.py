from wayside.cli.app import main

main()
