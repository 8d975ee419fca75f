<?xml version="1.0" encoding="UTF-8"?>
<!--
  What Tarmac4J needs of an Artemis of your own: use it as etc/broker.xml, or merge it into yours.
  Give broker_user the role "tarmac", and other systems the role "tarmac-client".
-->
<configuration xmlns="urn:activemq">
  <core xmlns="urn:activemq:core">
    <name>tarmac</name>
    <journal-type>NIO</journal-type>
    <journal-pool-files>10</journal-pool-files>

    <!-- A percentage would block sends, silently, on a large disk with room to spare. -->
    <max-disk-usage>-1</max-disk-usage>
    <min-disk-free>32MB</min-disk-free>

    <!-- So that a request which names no requester is recorded under its login. -->
    <populate-validated-user>true</populate-validated-user>

    <acceptors>
      <!-- For TLS add sslEnabled=true;keyStorePath=...;keyStorePassword=... -->
      <acceptor name="network">tcp://${tarmac.listen:0.0.0.0:61616}?protocols=CORE,STOMP,AMQP;anycastPrefix=/queue/;multicastPrefix=/topic/</acceptor>
    </acceptors>

    <!-- Or a subscription to "#" would get a copy of every job and result. -->
    <wildcard-addresses>
      <routing-enabled>false</routing-enabled>
    </wildcard-addresses>

    <addresses>
      <address name="tarmac.requests"><anycast><queue name="tarmac.requests"/></anycast></address>
      <address name="tarmac.slow-requests"><anycast><queue name="tarmac.slow-requests"/></anycast></address>
      <address name="tarmac.jobs"><anycast><queue name="tarmac.jobs"/></anycast></address>
      <address name="tarmac.lands"><anycast><queue name="tarmac.lands"/></anycast></address>
      <address name="tarmac.previews"><anycast><queue name="tarmac.previews"/></anycast></address>
      <address name="tarmac.results"><anycast><queue name="tarmac.results"/></anycast></address>
      <address name="tarmac.dead"><anycast><queue name="tarmac.dead"/></anycast></address>
      <address name="tarmac.reactions.status"><anycast><queue name="tarmac.reactions.status"/></anycast></address>
      <address name="tarmac.reactions.console"><anycast><queue name="tarmac.reactions.console"/></anycast></address>
      <address name="tarmac.reactions.irc"><anycast><queue name="tarmac.reactions.irc"/></anycast></address>
      <address name="tarmac.reactions.matrix"><anycast><queue name="tarmac.reactions.matrix" exclusive="true"/></anycast></address>
      <address name="tarmac.reactions.bugs"><anycast><queue name="tarmac.reactions.bugs"/></anycast></address>
      <address name="tarmac.reactions.recipes"><anycast><queue name="tarmac.reactions.recipes"/></anycast></address>
      <address name="tarmac.reactions.cia"><anycast><queue name="tarmac.reactions.cia"/></anycast></address>
      <address name="tarmac.reactions.plugins"><anycast><queue name="tarmac.reactions.plugins"/></anycast></address>
      <address name="tarmac.cancellations"><multicast/></address>
      <address name="tarmac.events"><multicast/></address>
    </addresses>

    <!-- Each reaction gets its own copy of the events that it needs. -->
    <diverts>
      <divert name="to-tarmac.reactions.status">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.status</forwarding-address>
        <filter string="tarmacEvent IN ('landed','rejected','skipped','tried','held','conflicted','cancelled')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.console">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.console</forwarding-address>
        <filter string="tarmacEvent IN ('landed','rejected','tried','held','stalled')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.irc">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.irc</forwarding-address>
        <filter string="tarmacEvent IN ('landed','rejected','tried','held','stalled','paused','resumed','cancelled')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.matrix">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.matrix</forwarding-address>
        <filter string="tarmacEvent IN ('landed','rejected','tried','held','stalled','paused','resumed','cancelled')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.bugs">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.bugs</forwarding-address>
        <filter string="tarmacEvent IN ('landed')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.recipes">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.recipes</forwarding-address>
        <filter string="tarmacEvent IN ('drained')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.cia">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.cia</forwarding-address>
        <filter string="tarmacEvent IN ('landed')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
      <divert name="to-tarmac.reactions.plugins">
        <address>tarmac.events</address>
        <forwarding-address>tarmac.reactions.plugins</forwarding-address>
        <filter string="tarmacEvent IN ('landed','drained')"/>
        <routing-type>ANYCAST</routing-type>
      </divert>
    </diverts>

    <address-settings>
      <address-setting match="tarmac.#">
        <dead-letter-address>tarmac.dead</dead-letter-address>
        <max-delivery-attempts>20</max-delivery-attempts>
        <redelivery-delay>250</redelivery-delay>
        <redelivery-delay-multiplier>2</redelivery-delay-multiplier>
        <max-redelivery-delay>30000</max-redelivery-delay>
      </address-setting>
      <!-- Or a STOMP subscriber would need the right to create the address. -->
      <address-setting match="tarmac.events">
        <auto-create-addresses>false</auto-create-addresses>
      </address-setting>
      <address-setting match="tarmac.dead">
        <max-delivery-attempts>-1</max-delivery-attempts>
        <redelivery-delay>0</redelivery-delay>
      </address-setting>
    </address-settings>

    <security-settings>
      <!-- Queues for replies. -->
      <security-setting match="#">
        <permission type="send" roles="tarmac"/>
        <permission type="consume" roles="tarmac,tarmac-client"/>
        <permission type="createDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="deleteDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="createNonDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="deleteNonDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="createAddress" roles="tarmac,tarmac-client"/>
        <permission type="deleteAddress" roles="tarmac,tarmac-client"/>
        <permission type="browse" roles="tarmac"/>
        <permission type="manage" roles="tarmac"/>
      </security-setting>
      <security-setting match="activemq.#">
        <permission type="send" roles="tarmac"/>
        <permission type="consume" roles="tarmac"/>
        <permission type="createDurableQueue" roles="tarmac"/>
        <permission type="deleteDurableQueue" roles="tarmac"/>
        <permission type="createNonDurableQueue" roles="tarmac"/>
        <permission type="deleteNonDurableQueue" roles="tarmac"/>
        <permission type="createAddress" roles="tarmac"/>
        <permission type="deleteAddress" roles="tarmac"/>
        <permission type="browse" roles="tarmac"/>
        <permission type="manage" roles="tarmac"/>
      </security-setting>
      <security-setting match="tarmac.#">
        <permission type="send" roles="tarmac"/>
        <permission type="consume" roles="tarmac"/>
        <permission type="createDurableQueue" roles="tarmac"/>
        <permission type="deleteDurableQueue" roles="tarmac"/>
        <permission type="createNonDurableQueue" roles="tarmac"/>
        <permission type="deleteNonDurableQueue" roles="tarmac"/>
        <permission type="createAddress" roles="tarmac"/>
        <permission type="deleteAddress" roles="tarmac"/>
        <permission type="browse" roles="tarmac"/>
        <permission type="manage" roles="tarmac"/>
      </security-setting>
      <security-setting match="tarmac.requests">
        <permission type="send" roles="tarmac,tarmac-client"/>
        <permission type="consume" roles="tarmac"/>
        <permission type="createDurableQueue" roles="tarmac"/>
        <permission type="deleteDurableQueue" roles="tarmac"/>
        <permission type="createNonDurableQueue" roles="tarmac"/>
        <permission type="deleteNonDurableQueue" roles="tarmac"/>
        <permission type="createAddress" roles="tarmac"/>
        <permission type="deleteAddress" roles="tarmac"/>
        <permission type="browse" roles="tarmac"/>
        <permission type="manage" roles="tarmac"/>
      </security-setting>
      <security-setting match="tarmac.events">
        <permission type="send" roles="tarmac"/>
        <permission type="consume" roles="tarmac,tarmac-client"/>
        <permission type="createDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="deleteDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="createNonDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="deleteNonDurableQueue" roles="tarmac,tarmac-client"/>
        <permission type="createAddress" roles="tarmac"/>
        <permission type="deleteAddress" roles="tarmac"/>
        <permission type="browse" roles="tarmac"/>
        <permission type="manage" roles="tarmac"/>
      </security-setting>
    </security-settings>
  </core>
</configuration>
